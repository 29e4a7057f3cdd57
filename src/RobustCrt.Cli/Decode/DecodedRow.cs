using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>A number to write. An integer keeps every digit, which a double could not.</summary>
/// <param name="Real">The number; NaN where there is none.</param>
/// <param name="Whole">The same, where it is an integer that fits.</param>
/// <param name="Digits">The same, where it is a longer integer.</param>
internal readonly record struct Amount(double Real, long? Whole = null, string? Digits = null)
{
    public static Amount None => new(double.NaN);
}

/// <summary>One row's result. A single one is filled again for each row, so that a long log allocates nothing.</summary>
internal sealed class DecodedRow(int count)
{
    public Amount Value { get; set; }

    public ReconstructionStatus Status { get; set; }

    /// <summary>The worst misfit as a share of its bound.</summary>
    public double Residual { get; set; }

    /// <summary>The readings as they are in the log; NaN where there is none.</summary>
    public double[] Readings { get; } = new double[count];

    /// <summary>Each reading less what the value would give, around its circle and in its own unit.</summary>
    public double[] Misfits { get; } = new double[count];

    /// <summary>The first reading that could not be used, and why.</summary>
    public (int Reading, Fault Fault) Trouble { get; set; }

    /// <summary>The column of times, if the row is invalid because its time cannot be read.</summary>
    public int? TimeColumn { get; set; }

    public bool IsValid => Status != ReconstructionStatus.InvalidInput;

    /// <summary>The value of the next best folding.</summary>
    public Amount RunnerUp { get; set; }

    /// <summary>The cost by which that trails.</summary>
    public double Margin { get; set; }

    /// <summary>The share of a pixel's window that agrees with it.</summary>
    public double Support { get; set; }

    /// <summary>What Sigma is multiplied by at a pixel.</summary>
    public double Noise { get; set; } = 1;

    /// <summary>Whether it has sound readings, but too few to be decoded alone.</summary>
    public bool IsPartial { get; set; }

    /// <summary>A bit for each reading that was missing or wild.</summary>
    public long Ignored { get; set; }

    public void Invalidate()
    {
        Ignored = 0;
        Value = Amount.None;
        Status = ReconstructionStatus.InvalidInput;
        Residual = Margin = double.NaN;
    }
}
