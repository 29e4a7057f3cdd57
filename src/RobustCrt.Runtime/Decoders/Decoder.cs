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
        if (plan.Parts.Count > 0)
        {
            // This kernel serves batches, which leave to the parts every row that is not whole and sound. NaN fails any comparison.
            Node value = outputs[Output.Value][0];
            Node misses = outputs[Output.Inconsistent][0];
            code.Escape(scheme.IsReal ? KernelBuilder.Or([misses, KernelBuilder.Not(code.LessOrEqual(value, value))]) : misses);
        }

        if (scheme.IsReal && !code.Rounding.FitsDouble)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                default,
                $"A double is too coarse for these {plan.Declaration.PluralNoun} over this range, where they tolerate only {plan.ErrorBound}; narrow it with Max"
            );
        }

        return new Kernel(new Routine(inputs, code.Body, []), outputs, code.Rounding)
        {
            Parts = margin.IsNone ? [.. plan.Parts.Select(part => Build(part.Plan))] : [],
        };
    }

    /// <summary>Restores each reading's whole periods, by the plan's method.</summary>
    public static Unfolding Unfold(KernelBuilder code, Plan plan, Node[] inputs, Margin margin) =>
        plan switch
        {
            { Search: { } search } => LatticeDecoder.Unfold(code, plan, search, inputs, margin),
            { Sweep: { } sweep } => Sweep.Fitting(code, sweep, Readings.Positions(plan.Scheme, inputs), plan.Bounds),
            { Core: { } core } => CoreDecoder.Unfold(code, plan.Scheme, core, inputs),
            _ => StageDecoder.Unfold(code, plan, plan.Stages[plan.Stages.Count - 1], Readings.Positions(plan.Scheme, inputs)),
        };
}
