using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Unfolds some of the readings by their own plan, and rounds the others to the quietest of those.</summary>
internal static class CoreDecoder
{
    public static Unfolding Unfold(KernelBuilder code, Scheme scheme, Part core, Node[] inputs)
    {
        int[] kept = core.Subset.Kept;
        Unfolding found = Decoder.Unfold(code, core.Plan, [.. kept.Select(i => inputs[i])], guard: default);
        Sum quietest = found.Offsets[core.Plan.Scheme.Quietest];
        Sum[] positions = Readings.Positions(scheme, inputs);

        code.Comment($"Round the other readings to that folding.");
        Sum Rounded(int i) =>
            quietest + code.CentredMod(Names.Indexed("beside", i), positions[i] - found.Anchor - quietest, scheme.Channels[i].Period);
        Sum Offset(int i) => Array.IndexOf(kept, i) is var place and >= 0 ? found.Offsets[place] : Rounded(i);

        return new Unfolding(found.Fold, found.Period, found.Rest, [.. Enumerable.Range(0, scheme.Count).Select(Offset)]);
    }
}
