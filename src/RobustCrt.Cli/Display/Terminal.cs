using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace RobustCrt.Cli;

/// <summary>The three standard streams. Results go to the output; progress and errors go to the error stream.</summary>
/// <param name="Input">Null where nothing is piped in.</param>
/// <param name="Output">For results that are bytes.</param>
/// <param name="Text">The same stream, for results that are text.</param>
/// <param name="Error">For everything else.</param>
/// <param name="Interrupt">Set by Ctrl+C.</param>
/// <param name="Columns">The width to fit, in place of a terminal's own.</param>
internal sealed record Terminal(
    Stream? Input,
    Stream Output,
    TextWriter Text,
    TextWriter Error,
    CancellationToken Interrupt,
    int? Columns = null
)
{
    public static JsonSerializerOptions JsonOptions { get; } =
        new(JsonSerializerDefaults.Web) { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public Screen Results { get; } = new(Text, Columns);

    public Screen Messages { get; } = new(Error, Columns);

    public static Terminal OfProcess(CancellationToken interrupt)
    {
        Stream? input = Console.IsInputRedirected ? Console.OpenStandardInput() : null;
        int? columns = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int count) && count > 0 ? count : null;
        Stream output = StandardOutput();
        TextWriter text = Console.IsOutputRedirected ? new StreamWriter(output) { AutoFlush = true } : Console.Out;
        return new(input, output, text, Console.Error, interrupt, columns);
    }

    public void Json(object result) => Output.Write(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(result, JsonOptions) + "\n"));

    private static Stream StandardOutput() =>
        Console.IsOutputRedirected ? DescriptorStream.OfStandardOutput() : Console.OpenStandardOutput();
}
