using RobustCrt.Declarations;

namespace RobustCrt.Kernels;

/// <summary>What rounding can do to a real decoder, gathered while it is built.</summary>
internal sealed class RoundingLedger
{
    public const double DoublePrecision = 1.0 / (1L << 53);

    public const double SinglePrecision = 1.0 / (1 << 24);

    /// <summary>Three spare bits let ⌊(x + 1/2) / m⌋ come out right after its roundings.</summary>
    private const double WholeHeadroom = 1.0 / 8;

    private double _largestWhole;
    private double _guaranteeShare;
    private double _toleranceShare;
    private double _endShare;
    private double _endError;

    /// <summary>The share of a bound by which float arithmetic could misjudge two readings; infinite where a float cannot count the folds.</summary>
    public double SingleShare =>
        _largestWhole * SinglePrecision <= WholeHeadroom
            ? Math.Max(_guaranteeShare, _toleranceShare) * SinglePrecision
            : double.PositiveInfinity;

    /// <summary>How far float arithmetic could misjudge an end of the range, in the value's unit.</summary>
    public double SingleEndError => _endError * SinglePrecision;

    /// <summary>Whether float arithmetic stays within the allowance everywhere.</summary>
    public bool FitsSingle => Math.Max(SingleShare, _endShare * SinglePrecision) <= Limits.RoundingAllowance;

    /// <summary>Whether double arithmetic does. A tolerance has its own slack for this.</summary>
    public bool FitsDouble =>
        _largestWhole * DoublePrecision <= WholeHeadroom
        && Math.Max(_guaranteeShare, _endShare) * DoublePrecision <= Limits.RoundingAllowance;

    /// <summary>Notes a whole number that has to be exact.</summary>
    public void Whole(double magnitude) => _largestWhole = Math.Max(_largestWhole, magnitude);

    /// <summary>Notes a rounded number that is compared with a threshold.</summary>
    public void Decision(Node node, double threshold, bool isTolerance = false)
    {
        ref double share = ref isTolerance ? ref _toleranceShare : ref _guaranteeShare;
        share = Math.Max(share, threshold > 0 ? node.Error / threshold : double.PositiveInfinity);
    }

    /// <summary>Notes a rounded position that is compared with an end of the range.</summary>
    /// <param name="error">Its error, in units of the relative precision times the value's unit.</param>
    /// <param name="bound">The bound of the reading that it belongs to.</param>
    public void EndDecision(double error, double bound)
    {
        _endError = Math.Max(_endError, error);
        _endShare = Math.Max(_endShare, error / bound);
    }

    /// <summary>Builds code whose decisions are no part of the guarantee, such as the choice among foldings of which none fits.</summary>
    public void BestEffort(Action build)
    {
        (double, double) before = (_guaranteeShare, _largestWhole);
        build();
        (_guaranteeShare, _largestWhole) = before;
    }
}
