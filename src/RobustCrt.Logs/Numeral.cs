namespace RobustCrt.Logs;

/// <summary>Why a cell gives no reading.</summary>
public enum Fault
{
    /// <summary>It gives one.</summary>
    None,

    /// <summary>It is empty, or says so, as null and NaN do.</summary>
    Empty,

    /// <summary>It is not a finite number.</summary>
    Unreadable,

    /// <summary>It has a fraction, where a whole number is needed.</summary>
    NotWhole,

    /// <summary>Its row has too many cells, or too few for columns that are only aligned, so it may be in another column's place.</summary>
    Shifted,

    /// <summary>Zero bytes follow its row in place of a line ending, so it may have lost digits.</summary>
    CutShort,

    /// <summary>Its row needs a time, and has none that can be read.</summary>
    Time,
}

/// <summary>A cell's number.</summary>
/// <param name="Real">The number, or NaN where there is a fault.</param>
/// <param name="Whole">The same exactly, where it is whole.</param>
/// <param name="Fault">Why there is none.</param>
public readonly record struct Numeral(double Real, Int128? Whole, Fault Fault = Fault.None)
{
    /// <summary>No number, for a reason.</summary>
    public static Numeral Failed(Fault fault) => new(double.NaN, null, fault);
}
