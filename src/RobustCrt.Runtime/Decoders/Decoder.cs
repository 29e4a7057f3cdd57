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
        Node[] inputs = Accept(code, plan);
        Dictionary<Output, Node[]> outputs = Results.Of(code, plan, inputs, Unfold(code, plan, inputs, margin), margin);
        if (plan.Parts.Count > 0 && scheme.IsReal)
        {
            code.Comment($"A row with gaps is left to the smaller sets, unless it has too many for any of them.");
            Node value = outputs[Output.Value][0];
            Node isNaN = KernelBuilder.Not(code.LessOrEqual(value, value));
            code.When(isNaN, () => code.Escape(code.LessOrEqual(Readings.Gaps(code, inputs), plan.Declaration.Spares)));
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

    private static Node[] Accept(KernelBuilder code, Plan plan)
    {
        Node[] inputs = Readings.Inputs(code, plan);
        if (!plan.Scheme.IsReal || !plan.MayAgreeByChance)
        {
            Readings.Accept(code, plan.Scheme, inputs);
        }
        else if (plan.Parts.Count == 0)
        {
            Readings.Shorten(code, plan.Scheme, inputs);
        }
        else
        {
            // Scalar code goes through the parts, so this kernel serves only batches.
            code.Comment($"A reading that may be long has to be shortened first.");
            code.Escape(Readings.MayBeLong(code, plan.Scheme, inputs));
            Readings.AssumeReduced(code, plan.Scheme, inputs);
        }

        return inputs;
    }
}
