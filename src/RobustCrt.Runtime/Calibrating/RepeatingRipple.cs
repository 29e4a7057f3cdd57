using RobustCrt.Aids;
using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>
/// Whether a log has ripple at all. A ripple repeats, so it must hold on stretches of the range that it was not fitted on.
/// Rows that are held out at random cannot show that, because they share every smooth error with their neighbours.
/// </summary>
/// <param name="matcher">The declaration.</param>
/// <param name="refinement">Fits and weighs a ripple.</param>
/// <param name="log">The rows.</param>
/// <param name="found">An estimate that gives each row's folding.</param>
/// <param name="withRunout">Whether runout is fitted too.</param>
internal sealed class RepeatingRipple(Matcher matcher, Refinement refinement, FitLog log, ErrorModel found, bool withRunout)
{
    /// <summary>Each third of the values is held out in turn.</summary>
    private const int Parts = 3;

    /// <summary>With the foldings given, two steps come close enough for a comparison.</summary>
    private const int Steps = 2;

    /// <summary>A reading with less than this share of the weight in the value can do it little harm.</summary>
    private const double LittleWeight = 0.01;

    private readonly (FitRow Row, double Value)[] _rows =
    [
        .. log.Fitted.Zip(matcher.Match(found, log.Fitted), (row, match) => (row, match.Value)).OrderBy(each => each.Value),
    ];

    /// <summary>Which readings may have a ripple. A coarse track that turns only once cannot show that its ripple repeats, and need not.</summary>
    public bool[] Readings()
    {
        double[] plain = HeldOutCosts(new Shape());
        double scale = Matcher.Median(plain) + double.Epsilon;

        // Under a logarithm, wild rows count little.
        bool Repeats(Shape shape) =>
            RippleChoice.IsCertain([.. plain.Zip(HeldOutCosts(shape), (before, after) => Math.Log((scale + before) / (scale + after)))]);
        Shape[] shapes = [new(Limits.RippleHarmonics, IsShared: true), new(Limits.RippleHarmonics), new(Harmonics: 2)];
        bool repeats = shapes.Any(Repeats);

        double seen = new SeenRange(matcher.Model, [.. _rows.Select(each => each.Value)]).Length;
        return
        [
            .. matcher.Channels.Select(
                (channel, i) => repeats || (Math.Pow(matcher.Along[i], 2) < LittleWeight && seen > Links.NearlyAll * channel.Period)
            ),
        ];
    }

    private double[] HeldOutCosts(Shape shape)
    {
        ErrorModel start = found.Only(term => !Terms.IsRipple(term));
        double[] Costs(int part)
        {
            ILookup<bool, (FitRow Row, double Value)> sides = _rows
                .Select((each, k) => (each, IsHeld: k * Parts / _rows.Length == part))
                .ToLookup(both => both.IsHeld, both => both.each);
            FitRow[] Rows(bool isHeld) => [.. sides[isHeld].Select(each => each.Row)];
            double[] Values(bool isHeld) => [.. sides[isHeld].Select(each => each.Value)];

            ErrorModel fitted = refinement.Run(
                start,
                shape with
                {
                    HasRunout = withRunout,
                },
                Rows(isHeld: false),
                Steps,
                Values(isHeld: false)
            );
            return refinement.Costs(Rows(isHeld: true), matcher.MatchNear(fitted, Rows(isHeld: true), Values(isHeld: true)));
        }

        return [.. Enumerable.Range(0, Parts).SelectMany(Costs)];
    }
}
