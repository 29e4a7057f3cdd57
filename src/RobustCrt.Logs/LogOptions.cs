using System.Text;

namespace RobustCrt.Logs;

/// <summary>What to read from a log. Whatever is left null is worked out from the start of the file.</summary>
/// <param name="Count">The number of readings in a row.</param>
public sealed record LogOptions(int Count)
{
    /// <summary>What messages call the log.</summary>
    public string Name { get; init; } = "the log";

    /// <summary>The columns that hold them: names in any case, or positions from 1.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The character between cells. A space stands for any run of blanks.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The line that has the column names, from 1; 0 for none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The encoding, where the file has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Whether a reading keeps its last value on the rows that lack it.</summary>
    public bool Holds { get; init; }

    /// <summary>Whether the caller can use a row that has only one reading, as a tracker can.</summary>
    public bool TakesSingleReadings { get; init; }

    /// <summary>Whether a log may have one reading to a row.</summary>
    internal bool AllowsKeys => Holds || TakesSingleReadings;
}
