using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Builds a plan's kernel: the method unfolds the readings, and <see cref="Results"/> does the rest for every method.</summary>
internal static class Decoder
{
    /// <exception cref="DeclarationException">A double is too coarse for the plan.</exception>
    public static Kernel Build(Plan plan, Margin margin = default)
    {
        Scheme scheme = plan.Scheme;
        var code = new KernelBuilder(scheme.IsReal ? Kind.Real : Kind.Integer, new RoundingLedger());
        Node[] inputs = Readings.Accept(code, scheme, plan.ReadingWidth);
        Dictionary<Output, Node[]> outputs = Results.Of(code, plan, inputs, Unfold(code, plan, inputs, margin), margin);
        if (scheme.IsReal && !code.Rounding.FitsDouble)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                default,
                $"A double is too coarse for these {plan.Declaration.PluralNoun} over this range, where they tolerate only {plan.ErrorBound}; narrow it with Max"
            );
        }

        return new Kernel(new Routine(inputs, code.Body, []), outputs, code.Rounding);
    }

    /// <summary>Restores each reading's whole periods, by the plan's method.</summary>
    public static Unfolding Unfold(KernelBuilder code, Plan plan, Node[] inputs, Margin margin) =>
        plan switch
        {
            { Search: { } search } => LatticeDecoder.Unfold(code, plan, search, inputs, margin),
            _ => StageDecoder.Unfold(code, plan, plan.Stages[plan.Stages.Count - 1], Readings.Positions(plan.Scheme, inputs)),
        };
}
