using RobustCrt.Aids;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>The part of the range that a log covers: the shortest stretch that holds nearly all of its values.</summary>
internal sealed class SeenRange
{
    /// <summary>The other values may be wrong ones, which lie anywhere.</summary>
    private const double Held = 0.98;

    private readonly Model _range;
    private readonly double _low;

    public SeenRange(Model range, double[] values)
    {
        // On a circle, the stretch may run over the end.
        double[] sorted =
        [
            .. values.Concat(values.Select(value => value + range.Length).Where(_ => range.IsCircle)).OrderBy(value => value),
        ];
        int last = (int)Math.Ceiling(Held * values.Length) - 1;
        int first = Enumerable.Range(0, Math.Min(values.Length, sorted.Length - last)).OrderBy(k => sorted[k + last] - sorted[k]).First();
        _range = range;
        _low = sorted[first];
        Length = sorted[first + last] - _low;
    }

    public double Length { get; }

    public string Describe()
    {
        double share = Math.Min(1, Length / Held / _range.Length);
        double high = _range.Min + _range.Confine(_low + Length - _range.Min);
        return share >= Links.NearlyAll
            ? Invariant($"The log covers {100 * share:0}% of the range.")
            : Invariant(
                $"The log covers {100 * share:0}% of the range, from about {_low:G4} to {high:G4}. The fit has not been checked outside that part."
            );
    }
}
