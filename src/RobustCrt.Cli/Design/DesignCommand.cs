using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Numbers;
using RobustCrt.Statistics;
using static System.FormattableString;

namespace RobustCrt.Cli;

/// <summary>Finds the best moduli or frequencies for a range.</summary>
internal sealed class DesignCommand : ToolCommand
{
    private readonly NumberOption _count = new("--count", "How many moduli, from 2 to 8.") { Required = true };
    private readonly NumberOption _smallest = new("--smallest", "The smallest allowed.");
    private readonly NumberOption _largest = new("--largest", "The largest allowed.");
    private readonly NumberOption _allowed = new("--allowed", "The allowed values as a list, such as the gears in stock.", many: true);
    private readonly Option<bool> _frequencies = new("--frequencies")
    {
        Description = "Choose frequencies, with noise equal in phase, rather than moduli.",
    };
    private readonly NumberOption _span = new("--span", "The length over which frequencies count cycles. 1 by default.");
    private readonly NumberOption _min = new("--min", "The least value. 0 by default.");
    private readonly NumberOption _max = new("--max", "The greatest value. Frequencies cover the whole span by default.");
    private readonly NumberOption _top = new("--top", "How many sets to show. 10 by default.");
    private readonly NumberOption _seconds = new("--seconds", "The time limit. 10 by default.");

    public DesignCommand()
        : base(
            "design",
            "Find the sets of moduli or frequencies that tolerate the most error over a range.",
            "design --count 3 --smallest 40 --largest 75 --min 0 --max 999",
            "design --count 2 --allowed 48 60 64 72 80 96 --max 399",
            "design --frequencies --count 3 --smallest 50 --largest 80 --span 1920"
        ) => AddOptions(_count, _smallest, _largest, _allowed, _frequencies, _span, _min, _max, _top, _seconds, Json);

    public override void Run(ParseResult call, Terminal terminal)
    {
        bool whole = !call.GetValue(_frequencies);
        var range = new Declaration(whole ? DeclarationKind.Moduli : DeclarationKind.Frequencies, default)
        {
            Min = _min.One(call, whole),
            Max = _max.One(call, whole),
            Span = _span.One(call)?.Real,
        };
        DesignResult result = Search(call, range, terminal.Interrupt);
        if (result.Candidates.Count == 0)
        {
            throw new ArgumentException(
                $"No set {(result.IsExhaustive ? "of these" : "that was tried")} covers the range. Allow more or larger {range.PluralNoun}, or narrow it."
            );
        }

        string attribute = AttributeText.Of(
            range with
            {
                Readings = new(result.Candidates[0].Moduli.Select(size => new ReadingDeclaration(size))),
            }
        );
        if (whole && result.Candidates[0].ErrorLimit <= 1)
        {
            terminal.Messages.Say(
                "robustcrt: Even the best set tolerates no whole error (RCRT102). Allow more or larger moduli, narrow the range, or read fractions with [Periods]."
            );
        }

        if (call.GetValue(Json))
        {
            terminal.Json(
                new
                {
                    result.Candidates,
                    Exhaustive = result.IsExhaustive,
                    result.SetsTried,
                    Attribute = attribute,
                }
            );
            return;
        }

        terminal.Results.Table(
            [range.Kind.ToString(), whole ? "Errors below" : "Errors below, in turns"],
            result.Candidates.Select(candidate =>
                new object[] { string.Join(", ", candidate.Moduli), Rational.Exactly(candidate.ErrorLimit) }
            )
        );
        terminal.Results.Say(
            result.IsExhaustive
                ? Invariant($"Exhaustive: the best of all {result.SetsTried:N0} sets.")
                : Invariant($"Not exhaustive: the best of {result.SetsTried:N0} tries. A longer --seconds may find better.")
        );
        terminal.Results.Say();
        terminal.Results.Say(attribute);
    }

    private DesignResult Search(ParseResult call, Declaration range, CancellationToken cancellation)
    {
        IEnumerable<long> allowed = (
            _allowed.All(call, whole: true),
            _smallest.One(call, whole: true)?.Whole,
            _largest.One(call, whole: true)?.Whole
        ) switch
        {
            ({ } list, null, null) => list.Select(size => size.Whole.GetValueOrDefault()),
            (null, { } smallest, { } largest) => Designer.Between(smallest, largest),
            _ => throw new ArgumentException("Give either --smallest and --largest, or --allowed."),
        };
        int count = _count.Count(call, 0, 2, Limits.LatticeModuli);
        var options = new DesignOptions
        {
            Top = _top.Count(call, 10, 1, 1000),
            TimeLimit = TimeSpan.FromSeconds(
                (_seconds.One(call)?.Real ?? 10) is > 0 and <= 1e6 and double seconds
                    ? seconds
                    : throw new ArgumentException("--seconds must be above 0, and at most a million.")
            ),
        };
        if (range.Kind == DeclarationKind.Frequencies)
        {
            (double span, double min) = (range.Span ?? 1, range.Min?.Real ?? 0);
            return Designer.ForFrequenciesInRange(count, allowed, span, min, range.Max?.Real ?? min + span, options, cancellation);
        }

        return range is { Span: null, Max.Whole: { } max }
            ? Designer.ForModuli(count, allowed, range.Min?.Whole ?? 0, max, options, cancellation)
            : throw new ArgumentException(
                range.Span is null ? "Give the range that the moduli have to cover with --max." : "--span goes with --frequencies."
            );
    }
}
