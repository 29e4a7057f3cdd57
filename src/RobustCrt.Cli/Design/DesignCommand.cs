using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Cli;

/// <summary>Finds the best moduli, pinions or frequencies for a range.</summary>
internal sealed class DesignCommand : ToolCommand
{
    /// <summary>More sets than this would not be read.</summary>
    private const int MostShown = 1000;

    /// <summary>Eleven days, and well within a TimeSpan.</summary>
    private const double MostSeconds = 1e6;

    private readonly NumberOption _count = new("--count", "How many moduli, from 2 to 8.") { Required = true };
    private readonly NumberOption _smallest = new("--smallest", "The smallest modulus, pinion or frequency to try.");
    private readonly NumberOption _largest = new("--largest", "The largest modulus, pinion or frequency to try.");
    private readonly NumberOption _allowed = new("--allowed", "The allowed values as a list, such as the gears in stock.", many: true);
    private readonly Option<bool> _frequencies = new("--frequencies")
    {
        Description = "Choose frequencies whose phases are equally noisy, rather than moduli.",
    };
    private readonly NumberOption _ring = new("--ring", "Choose pinions for a ring with this many teeth. The range is in its turns.");
    private readonly NumberOption _fullScale = new("--full-scale", "The reading that is one period, such as 4096. Errors are in its unit.");
    private readonly NumberOption _span = new("--span", "The length over which frequencies count cycles. 1 by default.");
    private readonly NumberOption _min = new("--min", "The least value. 0 by default.");
    private readonly NumberOption _max = new("--max", "The greatest value. Frequencies cover the whole span by default.");
    private readonly NumberOption _spares = new("--spares", "How many readings a set must be able to do without.");
    private readonly NumberOption _top = new("--top", "How many sets to show. 10 by default.");
    private readonly NumberOption _seconds = new("--seconds", "The time limit. 10 by default.");

    public DesignCommand()
        : base(
            "design",
            "Find the sets of moduli, pinions or frequencies that tolerate the most error over a range.",
            "design --count 3 --smallest 40 --largest 75 --min 0 --max 999",
            "design --count 2 --allowed 48 60 64 72 80 96 --max 399",
            "design --count 2 --smallest 15 --largest 30 --ring 200 --min -0.5 --max 0.5 --full-scale 4096",
            "design --frequencies --count 3 --smallest 50 --largest 80 --span 1920"
        ) =>
        AddOptions(
            _count,
            _smallest,
            _largest,
            _allowed,
            _frequencies,
            _ring,
            _fullScale,
            _span,
            _min,
            _max,
            _spares,
            _top,
            _seconds,
            Json
        );

    public override void Run(ParseResult call, Terminal terminal)
    {
        Declaration range = Range(call);
        bool isWhole = range.Kind == DeclarationKind.Moduli;
        int ring = _ring.Count(call, 1, 1, int.MaxValue);
        DesignResult result = Search(call, range, ring, terminal.Interrupt);
        if (result.Candidates.Count == 0)
        {
            string sets = result.IsExhaustive ? "of these" : "that was tried";
            throw new ArgumentException($"No set {sets} covers the range. Allow more or larger {range.PluralNoun}, or narrow it.");
        }

        DesignCandidate[] candidates =
        [
            .. result.Candidates.Select(each => each with { ErrorLimit = each.ErrorLimit * (range.FullScale ?? 1) }),
        ];
        IEnumerable<Number> sizes = candidates[0].Moduli.Select(size => ring == 1 ? (Number)size : (double)size / ring);
        Declaration best = range with { Readings = new(sizes.Select(size => new ReadingDeclaration(size))) };
        string attribute = AttributeText.Of(best);
        if (isWhole && candidates[0].ErrorLimit <= 1)
        {
            const string Cure = "Allow more or larger moduli, narrow the range, or read fractions with [Periods].";
            terminal.Messages.Say($"robustcrt: Even the best set tolerates no whole error (RCRT102). {Cure}");
        }

        if (call.GetValue(Json))
        {
            terminal.Json(
                new
                {
                    Candidates = candidates,
                    Exhaustive = result.IsExhaustive,
                    result.SetsTried,
                    Attribute = attribute,
                    Options = OptionsText.Of(best),
                }
            );
            return;
        }

        string errors = isWhole || range.FullScale is not (null or 1) ? "Errors below" : "Errors below, in turns";
        terminal.Results.Table(
            [ring == 1 ? range.Kind.ToString() : "Teeth", errors],
            candidates.Select(candidate => new object[] { string.Join(", ", candidate.Moduli), Rational.Exactly(candidate.ErrorLimit) })
        );
        terminal.Results.Say(
            result.IsExhaustive
                ? Invariant($"Exhaustive: the best of all {result.SetsTried:N0} sets.")
                : Invariant($"Not exhaustive: the best of {result.SetsTried:N0} tries. A longer --seconds may find better.")
        );
        terminal.Results.Say($"For this tool: {OptionsText.Of(best)}");
        terminal.Results.Say();
        terminal.Results.Say(attribute);
    }

    /// <summary>The declaration, but for its readings.</summary>
    private Declaration Range(ParseResult call)
    {
        bool hasRing = call.GetResult(_ring) is not null;
        double? fullScale = _fullScale.Positive(call);
        DeclarationKind kind = (call.GetValue(_frequencies), hasRing || fullScale is not null) switch
        {
            (true, _) when hasRing => throw new ArgumentException("Give either --frequencies or --ring."),
            (true, _) => DeclarationKind.Frequencies,
            _ when call.GetResult(_span) is not null => throw new ArgumentException("--span goes with --frequencies."),
            (_, true) => DeclarationKind.Periods,
            _ => DeclarationKind.Moduli,
        };
        bool isWhole = kind == DeclarationKind.Moduli;
        if (isWhole && new[] { _min, _max }.Any(end => end.One(call) is { IsFinite: true } number && !double.IsInteger(number.Real)))
        {
            throw new ArgumentException(
                "Moduli have a range of whole numbers. For pinions and a range in turns, give the ring's teeth with --ring."
            );
        }

        return new Declaration(kind, default)
        {
            Min = _min.One(call, isWhole),
            Max = _max.One(call, isWhole),
            Spares = _spares.Count(call, 0, 0, Limits.LatticeModuli),
            Span = _span.One(call)?.Real,
            FullScale = kind == DeclarationKind.Periods ? fullScale ?? 1 : fullScale,
        };
    }

    private IEnumerable<long> Allowed(ParseResult call)
    {
        Number[]? list = _allowed.All(call, whole: true);
        long? smallest = _smallest.One(call, whole: true)?.Whole;
        long? largest = _largest.One(call, whole: true)?.Whole;
        return (list, smallest, largest) switch
        {
            (not null, null, null) => list.Select(size => size.Whole.GetValueOrDefault()),
            (null, { } first, { } last) => Designer.Between(first, last),
            _ => throw new ArgumentException("Give either --smallest and --largest, or --allowed."),
        };
    }

    private DesignResult Search(ParseResult call, Declaration range, int ring, CancellationToken cancellation)
    {
        IEnumerable<long> allowed = Allowed(call);
        int count = _count.Count(call, 0, 2, Limits.LatticeModuli);
        var options = new DesignOptions { Spares = range.Spares };
        options.Top = _top.Count(call, options.Top, 1, MostShown);
        double seconds = _seconds.One(call)?.Real ?? options.TimeLimit.TotalSeconds;
        options.TimeLimit = seconds is > 0 and <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new ArgumentException("--seconds must be above 0, and at most a million.");

        double min = range.Min?.Real ?? 0;
        double span = range.Span ?? 1;
        return range switch
        {
            { Kind: DeclarationKind.Frequencies } => Designer.ForFrequenciesInRange(
                count,
                allowed,
                span,
                min,
                range.Max?.Real ?? min + span,
                options,
                cancellation
            ),
            { Kind: DeclarationKind.Periods, Max: { } max } => Designer.ForPinions(
                count,
                allowed,
                ring,
                min,
                max.Real,
                options,
                cancellation
            ),
            { Max.Whole: { } max } => Designer.ForModuli(count, allowed, range.Min?.Whole ?? 0, max, options, cancellation),
            _ => throw new ArgumentException($"Give the range that the {range.PluralNoun} have to cover with --max."),
        };
    }
}
