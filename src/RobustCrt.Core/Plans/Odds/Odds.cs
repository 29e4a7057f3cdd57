using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The share of answers that have the wrong folds, under Gaussian noise and for true values spread evenly over the range.</summary>
internal sealed class Odds
{
    /// <summary>A mode this much further out than the nearest, in squared deviations, is a thousand times rarer.</summary>
    private const double Horizon = 14;

    /// <summary>There are more foldings than this nearby only where most answers are wrong.</summary>
    private const int MostSteps = 20_000,
        MostFailureModes = 400;

    /// <summary>Leaves a third of the vectors of eight readings.</summary>
    private const double Shrinking = 0.75;

    /// <summary>The true values within four deviations of an end are taken in this many steps.</summary>
    private const int EndSteps = 16;

    private readonly Plan _plan;
    private readonly double _sigma;
    private readonly double[] _deviations;
    private readonly double _meanDeviation;
    private readonly double? _length;

    private Odds(Plan plan, double sigma)
    {
        // Rounding a reading to a whole count adds a twelfth to its variance.
        double Deviation(Channel channel) =>
            Math.Sqrt(Math.Pow(sigma * channel.Noise.ToDouble(), 2) + (plan.Scheme.IsReal ? 0 : 1.0 / 12))
            * Math.Abs(channel.Scale.ToDouble());

        _plan = plan;
        _deviations = [.. plan.Scheme.Channels.Select(Deviation)];
        _sigma = _deviations.Select((deviation, i) => deviation / plan.Scheme.Channels[i].Spread.ToDouble()).Max();
        _meanDeviation = 1 / Math.Sqrt(_deviations.Sum(deviation => 1 / (deviation * deviation)));
        _length = plan.Scheme.Length?.ToDouble();
    }

    /// <summary>Null without Sigma, and with spares, whose choice of readings this does not model.</summary>
    public static double? OfWrongAnswer(Plan plan)
    {
        if (plan.Declaration.Sigma is not { } sigma || plan.Parts.Count > 0)
        {
            return null;
        }

        Plan deciding = plan.Fallback ?? plan;
        var odds = new Odds(deciding, sigma);
        IEnumerable<FailureMode> modes = deciding.Stages.Count > 0 ? odds.OfStages() : odds.Rivals().Select(odds.OfRival);
        return Math.Min(1, FailureMode.Union([.. modes.OrderByDescending(mode => mode.Chance).Take(MostFailureModes)]));
    }

    /// <summary>The shortest distance between the readings of two foldings in range, in standard deviations.</summary>
    public static double ShortestDistance(Plan plan, double sigma)
    {
        // Foldings that are further apart than this are never confused.
        const double Far = 1000;
        var odds = new Odds(plan.Parts.Count > 0 ? plan.Parts[0].Plan : plan, sigma);
        IEnumerable<FailureMode> rivals = odds.Rivals()
            .Select(odds.OfRival)
            .Where(mode => mode.Direction.Length > 0 && mode.To > mode.From);

        // Errors within the bound cannot turn one folding into another.
        double atLeast = 2 * odds._plan.ErrorBound.ToDouble() / odds._sigma;
        return Math.Min(Far, rivals.Select(mode => 2 * mode.Threshold).DefaultIfEmpty(atLeast).Min());
    }

    /// <summary>The differences between foldings that are near enough to matter, in the value's unit.</summary>
    private List<double[]> Rivals()
    {
        if (_plan.Limit is not ErrorLimit limit)
        {
            return SweptRivals();
        }

        double nearest = 4 * _plan.Scheme.Count * Math.Pow(limit.Level.ToDouble(), 2);
        double radius = nearest + 4 * Horizon * _sigma * _sigma;
        List<double[]>? rivals;

        // Stopping half way would miss some of the nearest, so a sphere that is too full is made smaller.
        while ((rivals = NearVectors.Within(limit, radius, MostSteps)) is null)
        {
            radius = Shrinking * (radius + 4 * limit.Basis.RangeAllowance) - 4 * limit.Basis.RangeAllowance;
        }

        return rivals;
    }

    /// <summary>For each fold of the quietest reading, with both signs, the nearest whole periods of the others.</summary>
    private List<double[]> SweptRivals()
    {
        double[] periods = [.. _plan.Scheme.Channels.Select(channel => channel.Period.ToDouble())];
        double step = periods[_plan.Scheme.Quietest];
        IEnumerable<int> folds = Enumerable.Range(1, _plan.Sweep?.Last ?? 0);
        IEnumerable<double> shifts = (_length is null ? folds : folds.Concat(folds.Select(fold => -fold))).Select(fold => fold * step);
        return [.. shifts.Select(shift => periods.Select(period => period * Math.Round(shift / period)).ToArray())];
    }

    /// <summary>Least squares takes a rival once the errors are half way to it, if its value is in range or nearly so.</summary>
    private FailureMode OfRival(double[] shifts)
    {
        double mean = shifts.Select((shift, i) => shift / (_deviations[i] * _deviations[i])).Sum() * _meanDeviation * _meanDeviation;
        double[] apart = [.. shifts.Select((shift, i) => (mean - shift) / _deviations[i])];
        double distance = Vectors.Length(apart);
        double[] direction = distance > 1e-6 ? [.. apart.Select(part => part / distance)] : [];
        if (_length is not { } length || length == 0)
        {
            return new FailureMode(direction, distance / 2, _length is null ? FailureMode.Tail(distance / 2) : 0);
        }

        double overlap = Math.Max(0, 1 - Math.Abs(mean) / length);
        double chance = overlap * FailureMode.Tail(distance / 2) + NearEnd(distance / 2, (Math.Abs(mean) - length) / 2, length);
        return mean > 0
            ? new FailureMode(direction, distance / 2, chance, 0, overlap)
            : new FailureMode(direction, distance / 2, chance, 1 - overlap, 1);
    }

    /// <summary>The chance that a true value has a rival outside the range, and that its errors carry that one in.</summary>
    private double NearEnd(double threshold, double halfOutside, double length)
    {
        double step = Math.Min(4 * _meanDeviation, length) / EndSteps;
        double Chance(int k) =>
            FailureMode.Tail(Vectors.Length([threshold, (Math.Max(0, halfOutside) + (k + 0.5) * step) / _meanDeviation]));

        return Enumerable.Range(0, EndSteps).Sum(Chance) * step / length;
    }

    /// <summary>A stage goes wrong when an input's error differs from the reference's by half of what their periods share.</summary>
    private IEnumerable<FailureMode> OfStages()
    {
        var errors = new Dictionary<Stage, double[]>();
        double[] ErrorOf(Stage stage) =>
            stage.Reading is { } own ? [.. _deviations.Select((each, i) => i == own ? each : 0)] : errors[stage];

        foreach (Stage stage in _plan.Stages)
        {
            double[][] averaged = [.. stage.Inputs.Where(input => input.Spread == stage.Spread).Select(ErrorOf)];
            errors[stage] = [.. _deviations.Select((_, i) => averaged.Average(error => error[i]))];
            Stage reference = stage.Inputs[stage.Reference];
            foreach (Stage input in stage.Inputs.Where(input => input != reference))
            {
                double[] difference = [.. ErrorOf(input).Zip(ErrorOf(reference), (a, b) => a - b)];
                double deviation = Vectors.Length(difference);
                double threshold = Rational.Gcd(input.Period, reference.Period).ToDouble() / 2 / deviation;
                foreach (int sign in deviation > 0 ? new[] { 1, -1 } : [])
                {
                    yield return new FailureMode(
                        [.. difference.Select(part => sign * part / deviation)],
                        threshold,
                        FailureMode.Tail(threshold)
                    );
                }
            }
        }

        if (_length is > 0 and double length)
        {
            double halfOutside = (_plan.Scheme.Period.GetValueOrDefault().ToDouble() - length) / 2;
            yield return new FailureMode([], 0, 2 * NearEnd(0, halfOutside * _meanDeviation / _deviations[_plan.Scheme.Quietest], length));
        }
    }
}
