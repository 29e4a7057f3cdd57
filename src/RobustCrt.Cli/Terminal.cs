using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace RobustCrt.Cli;

/// <summary>The three standard streams. Results go to the output; progress and errors go to the error stream.</summary>
/// <param name="Input">Null where nothing is piped in.</param>
/// <param name="Output">For results that are bytes.</param>
/// <param name="Text">The same stream, for results that are text.</param>
/// <param name="Error">For everything else.</param>
/// <param name="Interrupt">Set by Ctrl+C.</param>
internal sealed record Terminal(Stream? Input, Stream Output, TextWriter Text, TextWriter Error, CancellationToken Interrupt)
{
    public IAnsiConsole Results { get; } = ConsoleOver(Text);

    public IAnsiConsole Messages { get; } = ConsoleOver(Error);

    public static Terminal OfProcess(CancellationToken interrupt) =>
        new(
            Console.IsInputRedirected ? Console.OpenStandardInput() : null,
            Console.OpenStandardOutput(),
            Console.Out,
            Console.Error,
            interrupt
        );

    /// <summary>A table whose cells are plain text, so that nothing of the user's is taken for markup.</summary>
    public static Table Table(IEnumerable<string> columns, IEnumerable<IEnumerable<object>> rows)
    {
        Table table = new Table().Border(TableBorder.Rounded);
        table.AddColumns([
            .. columns.Select(
                (name, i) =>
                    new TableColumn(new Text(name, new Style(decoration: Decoration.Bold)))
                    {
                        Alignment = i == 0 ? Justify.Left : Justify.Right,
                    }
            ),
        ]);
        foreach (IEnumerable<object> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(OneLine(FormattableString.Invariant($"{cell}")))));
        }

        return table;
    }

    /// <summary>Text from a file may hold line breaks and escape codes.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static JsonSerializerOptions JsonOptions { get; } =
        new(JsonSerializerDefaults.Web) { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public void Json(object result) => Output.Write(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(result, JsonOptions) + "\n"));

    private static IAnsiConsole ConsoleOver(TextWriter writer)
    {
        var output = new AnsiConsoleOutput(writer);
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = output,
                Ansi = output.IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
                Interactive = output.IsTerminal ? InteractionSupport.Detect : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        if (!output.IsTerminal)
        {
            console.Profile.Width = 160;
        }

        return console;
    }
}
