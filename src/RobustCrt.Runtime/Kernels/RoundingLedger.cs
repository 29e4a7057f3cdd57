using RobustCrt.Declarations;

namespace RobustCrt.Kernels;

/// <summary>What rounding can do to a real decoder, gathered while it is built.</summary>
internal sealed class RoundingLedger
{
    public const double DoublePrecision = 1.0 / (1L << 53);

    private const double SinglePrecision = 1.0 / (1 << 24);

    private double _largestWhole;
    private double _guaranteeShare;
    private double _toleranceShare;

    /// <summary>Whether float arithmetic stays within the allowance.</summary>
    public bool FitsSingle => Fits(SinglePrecision, Math.Max(_guaranteeShare, _toleranceShare));

    /// <summary>Whether double arithmetic does. A tolerance has its own slack for this.</summary>
    public bool FitsDouble => Fits(DoublePrecision, _guaranteeShare);

    /// <summary>Notes a whole number that has to be exact.</summary>
    public void Whole(double magnitude) => _largestWhole = Math.Max(_largestWhole, magnitude);

    /// <summary>Notes a rounded number that is compared with a threshold.</summary>
    public void Decision(Node node, double threshold, bool isTolerance = false)
    {
        ref double share = ref isTolerance ? ref _toleranceShare : ref _guaranteeShare;
        share = Math.Max(share, threshold > 0 ? node.Error / threshold : double.PositiveInfinity);
    }

    // Three spare bits let ⌊(x + 1/2) / m⌋ come out right after its roundings.
    private bool Fits(double precision, double share) =>
        _largestWhole * precision <= 1.0 / 8 && share * precision <= Limits.RoundingAllowance;
}
