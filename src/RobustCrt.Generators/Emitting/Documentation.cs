using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Generators.Emitting;

/// <summary>The text that users see when they hover over a generated member.</summary>
internal static class Documentation
{
    /// <summary>The plan, the range and the bounds, and the cost of one routine if it is given.</summary>
    public static void Remarks(TypeEmitter type, Routine? routine = null)
    {
        Plan plan = type.Plan;
        Rational[] bounds = [.. plan.ReadingBounds];
        IEnumerable<string> each = plan.Bounds.Select((bound, i) => Invariant($"{(bound.Inclusive ? "up to" : "below")} {bounds[i]}"));
        string?[] paragraphs =
        [
            PlanText.Report(plan) + ".",
            each.Distinct().Count() > 1 ? $"Reading by reading, the errors may be {Names.List(each)}." : null,
            plan.Declaration.Tolerance is { } tolerance
                ? Invariant($"Readings further off than {(Number)tolerance}{PlanText.PerNoise(plan)} are inconsistent.")
                : null,
            plan.Search switch
            {
                null => null,
                { ExactRadius: double.PositiveInfinity } => "Where no value fits within the bounds, the answer is the least-squares one.",
                { } search =>
                    $"Where no value fits within the bounds, the answer is the least-squares one while its misfits have a root sum of squares below {Decimals.Format(Rational.Exactly(search.ExactRadius), 3)}{PlanText.PerNoise(plan)}.",
            },
            routine is null ? null : Cost(type, routine),
        ];

        type.Writer.Line("/// <remarks>");
        foreach (string paragraph in paragraphs.OfType<string>())
        {
            type.Writer.Line($"/// <para>{paragraph}</para>");
        }

        type.Writer.Line("/// </remarks>");
    }

    public static string Reading(Plan plan, int index)
    {
        Channel channel = plan.Scheme.Channels[index];
        string scale = channel.FullScale == channel.Period ? "" : Invariant($", where {channel.FullScale} is one period");
        return $"for {plan.Declaration.Noun} {channel.Label}{scale}";
    }

    private static string Cost(TypeEmitter type, Routine routine)
    {
        // Reconstruct hands unusual readings to TryReconstruct.
        Routine? behind = routine.Escapes ? type.Kernel.WithStatus : null;
        Routine whole = behind ?? routine;
        bool wide = whole.Nodes.Concat(whole.Callee?.Nodes ?? []).Any(node => node.Kind == Kind.Integer && node.Width == Width.Wide);
        string kind =
            !wide ? ""
            : type.Wide.UsesBigInteger ? " Some are on BigInteger, which allocates."
            : " Some are on 256 bits.";
        return Invariant(
            $"Cost: usually {routine.Operations(always: true)} operations, and at most {routine.Operations() + (behind?.Operations() ?? 0)}.{kind}"
        );
    }
}
