using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Tooling.Advice;

/// <summary>What is worth telling the author of a valid declaration: RCRT100 and up. Each rule is one method.</summary>
internal sealed class Advisor
{
    private readonly Plan _plan;
    private readonly Declaration _declaration;
    private readonly Scheme _scheme;
    private readonly CancellationToken _cancellation;
    private readonly Rational? _tolerance;

    // The bound of the best method that we have.
    private readonly Rational _best;

    private Advisor(Plan plan, CancellationToken cancellation)
    {
        _plan = plan;
        _declaration = plan.Declaration;
        _scheme = plan.Scheme;
        _cancellation = cancellation;
        _tolerance = _declaration.Tolerance is { } declared ? SimpleFractions.Read(declared) : null;
        _best = Planner.BestBound(plan, cancellation);
    }

    /// <summary>A user who states a tolerance and gets it has no need of a larger bound.</summary>
    private bool MeetsTolerance => _tolerance < _plan.ErrorBound;

    public static IReadOnlyList<Finding> Advise(Plan plan, CancellationToken cancellation)
    {
        var advisor = new Advisor(plan, cancellation);
        Finding?[] findings =
        [
            new Finding(FindingKind.Report, default, PlanText.Report(plan)),
            .. Redundancy.Find(plan, advisor._best, cancellation),
            advisor.NoTolerance(),
            advisor.ShortOfLimit(),
            advisor.ToleranceUnachievable(),
            advisor.LooksRounded(),
            advisor.RangeNearlyCloses(),
            advisor.UnequalFullScales(),
            .. new Slips(plan.Declaration, plan.Scheme).Find(),
        ];
        return [.. findings.OfType<Finding>()];
    }

    /// <summary>The noise that is equal as a share of each full scale, with the least of it 1.</summary>
    public static Rational[] NoiseEqualInPhase(Scheme scheme)
    {
        Rational least = scheme.Channels.Min(channel => channel.FullScale.Abs());
        return [.. scheme.Channels.Select(channel => channel.FullScale.Abs() / least)];
    }

    private Finding? NoTolerance()
    {
        if (_scheme.IsReal || _tolerance == 0 || _scheme.Channels.Any(channel => _best * channel.Noise > 1))
        {
            return null;
        }

        string effect = $"These moduli tolerate no error: τ is {_best}, so a reading that is off by 1 can give a wholly wrong value";
        const string Cure = "Choose moduli with a common factor, narrow the range with Max, or set Tolerance = 0 if the readings are exact";
        return new(FindingKind.NoTolerance, new(Reading: Site.AllReadings), $"{effect}. {Cure}");
    }

    private Finding? ShortOfLimit()
    {
        if (_plan.ErrorBound >= _best || MeetsTolerance)
        {
            return null;
        }

        bool grouped = _declaration.Groups.Count > 0;
        string subject = grouped ? "These groups tolerate" : $"{_declaration.Method} tolerates";
        string message = $"{subject} errors below {_plan.ErrorBound}, but the same {_declaration.PluralNoun} allow {_best}";
        message += StageText.Weakest(_plan) is { } weakest ? $". {weakest}" : "";
        return new(FindingKind.ShortOfLimit, grouped ? new(Group: 0) : new(Option: "Method"), message);
    }

    private Finding? ToleranceUnachievable()
    {
        if (_tolerance is null || MeetsTolerance)
        {
            return null;
        }

        string message = $"Tolerance {_tolerance} is not achievable: errors must stay below {_plan.ErrorBound}";
        if (_tolerance < _best)
        {
            message += $"; the default method reaches {_best}";
        }
        else if (_plan.Limit?.Level == _best)
        {
            message +=
                $", and no decoder passes {_best} over this range. Narrow the range with Max, or choose other {_declaration.PluralNoun}";
        }

        return new(FindingKind.ToleranceUnachievable, new(Option: "Tolerance"), message);
    }

    private Finding? LooksRounded()
    {
        if (MeetsTolerance || RoundedSizes.Meant(_plan) is not { } meant)
        {
            return null;
        }

        Rational span = SimpleFractions.Read(_declaration.Span ?? 1);
        Rational period = meant
            .Select(size => _declaration.Kind == DeclarationKind.Frequencies ? span / size : size)
            .Aggregate(Rational.Lcm);
        string guess = $"These {_declaration.PluralNoun} look like roundings of {Names.List(meant.Select(RoundedSizes.Text))}";
        string effect = $"which repeat every {period}; only the rounding tells those repeats apart, so τ is {_plan.ErrorBound}";
        string cure =
            period < _scheme.Length ? "Write the exact fractions, and narrow the range to one repeat" : "Write the exact fractions";
        return new(FindingKind.LooksRounded, new(Reading: Site.AllReadings), $"{guess}, {effect}. {cure}");
    }

    /// <summary>The ends of a range have to be told apart across the arc that it leaves in the circle.</summary>
    private Finding? RangeNearlyCloses()
    {
        if (_scheme.Period - _scheme.Length is not { } outside || outside / (2 * _scheme.Channels[_scheme.Quietest].Spread) > _best)
        {
            return null;
        }

        if (Planner.TryPlan(_declaration with { Max = null }, _cancellation)?.ErrorBound is not { } circle || circle <= _plan.ErrorBound)
        {
            return null;
        }

        string cause = $"The range stops {outside} short of the common period, and telling its ends apart";
        string effect = $"lowers τ from {circle} to {_plan.ErrorBound}. Drop Max if the two ends may be taken for each other";
        bool halves = 2 * _plan.ErrorBound <= circle && !MeetsTolerance;
        return new(halves ? FindingKind.RangeHalvesBound : FindingKind.RangeLowersBound, new(Option: "Max"), $"{cause} {effect}");
    }

    private Finding? UnequalFullScales()
    {
        Rational[] scales = [.. _scheme.Channels.Select(channel => channel.FullScale.Abs()).Distinct()];
        bool declared = _declaration.Readings.Any(reading => reading.FullScale is not null);
        if (!declared || scales.Length == 1 || _declaration.Noise is not null)
        {
            return null;
        }

        string assumed = Invariant(
            $"The full scales are {Names.List(scales)}, and each reading is taken to err by as many of its own units"
        );
        string offer = $"If they err by the same share of a turn, set Noise to {string.Join(", ", NoiseEqualInPhase(_scheme))}";
        return new(FindingKind.UnequalFullScales, default, $"{assumed}. {offer}");
    }
}
