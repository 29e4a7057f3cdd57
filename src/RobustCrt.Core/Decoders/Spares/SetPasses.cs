using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// The vector loops that recover from one faulty reading: one for all the readings, and one without each. They run in the
/// order in which scalar code tries those sets, so a row gets the same set either way. Several faults are left to scalar code.
/// </summary>
internal static class SetPasses
{
    /// <summary>The loops' size grows with the square of this, and so does the editor's time.</summary>
    private const int MostReadings = 10;

    /// <param name="plan">Any plan. One without spares has no sets.</param>
    /// <param name="kernel">Its kernel.</param>
    /// <param name="firstLane">The lanes of the batch's first pass.</param>
    /// <param name="firstBand">The guard band of that pass.</param>
    /// <param name="firstPutsOff">Whether that pass leaves some tries to later ones.</param>
    public static Pass[] For(Plan plan, Kernel kernel, Element firstLane, GuardBand firstBand, bool firstPutsOff)
    {
        bool IsUseful(Part part) =>
            part.Subset.Dropped switch
            {
                // A first pass that puts nothing off leaves integers only if they disagree, so they need no second try together.
                0 => plan.Declaration.Spares > 1 && (firstPutsOff || plan.Scheme.IsReal),

                // One spare cannot find a wild reading, so its sets serve only missing ones, and a column of integers has none.
                1 => plan.Declaration.Spares > 1 || plan.Scheme.IsReal,
                _ => false,
            };

        Pass? Build(Part part, Kernel own)
        {
            GuardBand? guard = part.Subset.Dropped == 0 ? firstBand : Singles.GuardBandFor(part.Plan, own.Rounding);
            if (firstLane == Element.Single && guard is { Share: <= Singles.WidestSearchBand } narrow)
            {
                Kernel single = SetKernel.Build(plan, part, narrow);
                if (Singles.Covers(narrow, single.Rounding))
                {
                    return new Pass(single, single.WithStatus, Element.Single);
                }
            }

            Kernel exact = SetKernel.Build(plan, part, single: null);
            return Pass.Of(plan, exact, exact.WithStatus, plan.Scheme.IsReal ? Element.Double : firstLane);
        }

        // A set's kernel judges the readings that it leaves out by their raw numbers, so with a calibration faults go to scalar code.
        if (plan.Baked is not null)
        {
            return [];
        }

        var passes = new List<Pass>();
        for (int k = 0; k < plan.Parts.Count && plan.Scheme.Count <= MostReadings; k++)
        {
            if (!IsUseful(plan.Parts[k]))
            {
                continue;
            }

            // No set may be tried before one whose numbers outgrow the lanes.
            if (Build(plan.Parts[k], kernel.Parts[k]) is not { } pass)
            {
                break;
            }

            passes.Add(pass with { Set = plan.Parts[k].Subset });
        }

        return [.. passes];
    }
}
