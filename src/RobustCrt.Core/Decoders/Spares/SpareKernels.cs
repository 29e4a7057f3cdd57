using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Builds the kernels of a plan with spares: one for each part, which scalar code chooses among, and one that batches start from.</summary>
internal static class SpareKernels
{
    /// <exception cref="DeclarationException">A double is too coarse for the plan.</exception>
    public static Kernel Build(Plan plan, GuardBand guard)
    {
        KernelBuilder code = Decoder.Start(plan);
        Node[] inputs = Readings.Inputs(code, plan);
        if (code.IsReal)
        {
            code.Comment($"A reading that may be long has to be shortened first.");
            code.Escape(Readings.MayBeLong(code, plan.Scheme, inputs));
            Readings.AssumeReduced(code, plan.Scheme, inputs);
        }
        else
        {
            Readings.Accept(code, plan.Scheme, inputs);
        }

        Node[] readings = Corrections.Apply(code, plan, inputs);
        Dictionary<Output, Node[]> outputs = Results.Of(code, plan, readings, Decoder.Unfold(code, plan, readings, guard), guard);
        if (code.IsReal)
        {
            code.Comment($"A row with gaps is left to the smaller sets, unless it has too many for any of them.");
            Node value = outputs[Output.Value][0];
            Node isNaN = KernelBuilder.Not(code.LessOrEqual(value, value));
            code.When(isNaN, () => code.Escape(code.LessOrEqual(Readings.Gaps(code, inputs), plan.Declaration.Spares)));
        }

        Decoder.CheckPrecision(code, plan);
        return new Kernel(new Routine(inputs, code.Body, []), outputs, code.Rounding)
        {
            Parts = guard.IsNone ? [.. plan.Parts.Select(part => ForPart(plan, part))] : [],
        };
    }

    private static Kernel ForPart(Plan whole, Part part)
    {
        Plan plan = part.Plan;
        KernelBuilder code = Decoder.Start(plan);
        Node[] inputs = Readings.Inputs(code, plan);
        if (code.IsReal)
        {
            // The part's own full scales can differ by a rounding, which many turns would multiply.
            Readings.Shorten(code, [.. part.Subset.Kept.Select(i => whole.Scheme.Channels[i])], inputs);
            Readings.AssumeReduced(code, plan.Scheme, inputs);
        }
        else
        {
            Readings.Accept(code, plan.Scheme, inputs);
        }

        Node[] readings = Corrections.Apply(code, plan, inputs);
        Unfolding unfolding = Decoder.Unfold(code, plan, readings, GuardBand.None);
        Dictionary<Output, Node[]> outputs = Results.Of(code, plan, readings, unfolding, GuardBand.None);
        Decoder.CheckPrecision(code, plan);
        return new Kernel(new Routine(inputs, code.Body, []), outputs, code.Rounding);
    }
}
