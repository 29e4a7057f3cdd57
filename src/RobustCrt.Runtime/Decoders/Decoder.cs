using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Builds a plan's kernel: the method unfolds the readings, and <see cref="Results"/> does the rest for every method.</summary>
internal static class Decoder
{
    /// <exception cref="DeclarationException">A double is too coarse for the plan.</exception>
    public static Kernel Build(Plan plan, Margin margin = default) => Build(plan, margin, quick: null);

    /// <summary>The consistent unfolding if there is one, with no search for the least squares where there is not.</summary>
    public static Unfolding Fit(KernelBuilder code, Plan plan, Node[] inputs, Margin margin) =>
        plan.Search is { } search ? LatticeSearch.Fitting(code, plan, search, inputs, margin) : Unfold(code, plan, inputs, margin);

    /// <summary>Restores each reading's whole periods, by the plan's method.</summary>
    public static Unfolding Unfold(KernelBuilder code, Plan plan, Node[] inputs, Margin margin) =>
        plan switch
        {
            { Search: { } search } => LatticeDecoder.Unfold(code, plan, search, inputs, margin),
            { Sweep: { } sweep } => Sweep.Fitting(code, sweep, Readings.Positions(plan.Scheme, inputs), plan.Bounds),
            { Core: { } core } => CoreDecoder.Unfold(code, plan.Scheme, core, inputs),
            _ => StageDecoder.Unfold(code, plan, plan.Stages[plan.Stages.Count - 1], Readings.Positions(plan.Scheme, inputs)),
        };

    private static Kernel Build(Plan plan, Margin margin, Kernel? quick)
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
            Parts = margin.IsNone ? [.. plan.Parts.Select(part => BuildPart(part, plan.Declaration.Spares))] : [],
            Quick = quick,
        };
    }

    private static Kernel BuildPart(Part part, int spares) =>
        Build(part.Plan, Margin.None, part.Subset.HasRivals(spares) && part.Plan.Search is not null ? BuildQuick(part.Plan) : null);

    private static Kernel BuildQuick(Plan plan)
    {
        var code = new KernelBuilder(plan.Scheme.IsReal ? Kind.Real : Kind.Integer, new RoundingLedger());
        Node[] inputs = Accept(code, plan);
        Dictionary<Output, Node[]> outputs = Results.Of(code, plan, inputs, Fit(code, plan, inputs, Margin.None), Margin.None);
        return new Kernel(new Routine(inputs, code.Body, []), outputs, code.Rounding);
    }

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
