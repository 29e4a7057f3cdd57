using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Builds a plan's kernel: the method unfolds the readings, and <see cref="Results"/> does the rest for every method.</summary>
internal static class Decoder
{
    /// <exception cref="DeclarationException">A double is too coarse for the plan.</exception>
    public static Kernel Build(Plan plan, GuardBand guard = default)
    {
        if (plan.Parts.Count > 0)
        {
            return SpareKernels.Build(plan, guard);
        }

        KernelBuilder code = Start(plan);
        Node[] inputs = Readings.Inputs(code, plan);
        Readings.Accept(code, plan.Scheme, inputs);
        Node[] readings = Corrections.Apply(code, plan, inputs);
        Dictionary<Output, Node[]> outputs = Results.Of(code, plan, readings, Unfold(code, plan, readings, guard), guard);
        CheckPrecision(code, plan);
        return new Kernel(new Routine(inputs, code.Body, []), outputs, code.Rounding);
    }

    public static KernelBuilder Start(Plan plan) => new(plan.Scheme.IsReal ? Kind.Real : Kind.Integer, new RoundingLedger());

    /// <summary>The consistent unfolding if there is one, with no search for the least squares where there is not.</summary>
    public static Unfolding Fit(KernelBuilder code, Plan plan, Node[] inputs, GuardBand guard) =>
        plan switch
        {
            { Search: { } search } => LatticeDecoder.Fit(code, plan, search, inputs, guard),
            { Sweep: { } sweep } => Sweep.Fit(code, sweep, Readings.Positions(plan.Scheme, inputs), plan.Bounds),
            _ => Unfold(code, plan, inputs, guard),
        };

    /// <summary>Restores each reading's whole periods, by the plan's method.</summary>
    public static Unfolding Unfold(KernelBuilder code, Plan plan, Node[] inputs, GuardBand guard) =>
        plan switch
        {
            { Search: { } search } => LatticeDecoder.Unfold(code, plan, search, inputs, guard),
            { Sweep: { } sweep } => Sweep.Fitting(code, sweep, Readings.Positions(plan.Scheme, inputs), plan.Bounds),
            { Core: { } core } => CoreDecoder.Unfold(code, plan.Scheme, core, inputs),
            _ => StageDecoder.Unfold(code, plan, plan.Stages[plan.Stages.Count - 1], Readings.Positions(plan.Scheme, inputs)),
        };

    /// <exception cref="DeclarationException">A double is too coarse for what has been built.</exception>
    public static void CheckPrecision(KernelBuilder code, Plan plan)
    {
        if (plan.Scheme.IsReal && !code.Rounding.FitsDouble)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                default,
                $"A double is too coarse for these {plan.Declaration.PluralNoun} over this range, where they tolerate only {plan.ErrorBound}; narrow it with Max"
            );
        }
    }
}
