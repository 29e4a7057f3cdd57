using Spectre.Console;

namespace RobustCrt.Cli;

/// <summary>Text and tables on one stream. On a terminal they fit its width, and no word or number is ever broken.</summary>
internal sealed class Screen
{
    /// <summary>What a file or a pipe gets for its tables.</summary>
    private const int FileWidth = 160;

    /// <summary>A column's bar and its two blanks.</summary>
    private const int ColumnFrame = 3;

    private readonly TextWriter _writer;
    private readonly AnsiConsoleOutput _output;
    private readonly Lazy<IAnsiConsole> _console;

    public Screen(TextWriter writer, int? columns)
    {
        _writer = writer;
        _output = new AnsiConsoleOutput(writer);
        Width = columns ?? (_output.IsTerminal ? _output.Width : null);
        _console = new(CreateConsole);
    }

    /// <summary>Null for a file or a pipe, where a message stays on one line for programs to read.</summary>
    public int? Width { get; }

    public IAnsiConsole Console => _console.Value;

    /// <summary>Text from a file may hold line breaks and escape codes.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>Breaks text between words. A word that is longer than a line stays whole.</summary>
    public static List<string> Wrap(string text, int width)
    {
        List<string> lines = [""];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Trim().Length > 0 && lines[^1].Length + word.Length > width)
            {
                lines.Add("");
            }

            lines[^1] += word + " ";
        }

        return [.. lines.Select(line => line.TrimEnd())];
    }

    public void Say(string paragraph = "") => Wrap(OneLine(paragraph), Width ?? int.MaxValue).ForEach(_writer.WriteLine);

    /// <summary>Code of several lines, which stays code wherever it is wrapped.</summary>
    public void Code(string text) => Array.ForEach(text.Split('\n'), Say);

    /// <summary>Shows that something is going on, on a terminal.</summary>
    public T Busy<T>(string task, Func<T> work) => _output.IsTerminal ? Console.Status().Start(task, _ => work()) : work();

    /// <summary>Cells are plain text, so nothing of the user's is taken for markup. Columns that do not fit go on in a further table.</summary>
    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<object>> rows)
    {
        static string[] Texts(IEnumerable<object> row) => [.. row.Select(cell => OneLine(FormattableString.Invariant($"{cell}")))];

        string[][] cells = [Texts(headings), .. rows.Select(Texts)];
        int Least(int column) => ColumnFrame + cells.SelectMany(row => row[column].Split(' ')).Max(word => word.Length);

        int room = (Width ?? FileWidth) - 1;
        List<int> columns = [0];
        for (int column = 1; column < cells[0].Length; column++)
        {
            if (columns.Count > 1 && columns.Append(column).Sum(Least) > room)
            {
                Draw(cells, columns, room, Least);
                columns = [0];
            }

            columns.Add(column);
        }

        Draw(cells, columns, room, Least);
    }

    /// <summary>Each column gets its longest word, and what room is left goes to the narrowest first.</summary>
    private void Draw(string[][] cells, List<int> columns, int room, Func<int, int> least)
    {
        int Full(int column) => ColumnFrame + cells.Max(row => row[column].Length);

        Dictionary<int, int> widths = columns.ToDictionary(column => column, least);
        foreach (int column in columns.OrderBy(Full))
        {
            int spare = Math.Max(0, room - widths.Values.Sum());
            widths[column] = Math.Min(Full(column), widths[column] + spare);
        }

        Text Cell(string[] row, int column, Style? style = null) =>
            new(string.Join('\n', Wrap(row[column], widths[column] - ColumnFrame)), style);

        Table table = new Table().Border(TableBorder.Rounded);
        foreach (int column in columns)
        {
            Text heading = Cell(cells[0], column, new Style(decoration: Decoration.Bold));
            table.AddColumn(new TableColumn(heading) { Alignment = column == 0 ? Justify.Left : Justify.Right });
        }

        foreach (string[] row in cells.Skip(1))
        {
            table.AddRow(columns.Select(column => Cell(row, column)));
        }

        Console.Write(table);
    }

    private IAnsiConsole CreateConsole()
    {
        var settings = new AnsiConsoleSettings
        {
            Out = _output,
            Ansi = _output.IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = _output.IsTerminal ? InteractionSupport.Detect : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        IAnsiConsole console = AnsiConsole.Create(settings);
        console.Profile.Width = Width ?? FileWidth;
        return console;
    }
}
