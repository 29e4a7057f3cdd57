namespace RobustCrt.Cli;

/// <summary>One result that each row gets, as a column of the CSV and as a property of the JSON.</summary>
/// <param name="Name">What both call it.</param>
internal sealed record Column(string Name)
{
    private static readonly byte[][] Statuses = [.. Enum.GetNames<ReconstructionStatus>().Select(System.Text.Encoding.UTF8.GetBytes)];

    /// <summary>Its number, unless it is a word.</summary>
    public Func<DecodedRow, Amount>? Number { get; init; }

    /// <summary>Its word, which needs no quoting or escaping.</summary>
    public Func<DecodedRow, byte[]>? Word { get; init; }

    /// <summary>Whether a few decimals are enough for a person to read.</summary>
    public bool IsRounded { get; init; }

    public static Column[] Usual =>
        [
            new("value") { Number = row => row.Value },
            new("status") { Word = row => Statuses[(int)row.Status] },
            new("residual") { Number = row => new Amount(row.Residual), IsRounded = true },
        ];

    public static Column Margin => new("margin") { Number = row => new Amount(row.Margin), IsRounded = true };

    public static Column Ignored => new("ignored") { Number = row => new Amount(row.Ignored, row.Ignored) };
}
