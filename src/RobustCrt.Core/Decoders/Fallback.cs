using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Replaces the results of the stages by those of the least squares, on samples that no value explains. The stages find any
/// folding that is within the bounds, so the search need not look for one, and the status stays as the stages found it.
/// </summary>
internal static class Fallback
{
    /// <param name="code">Receives the branch.</param>
    /// <param name="fallback">The plan of the search.</param>
    /// <param name="inputs">The readings.</param>
    /// <param name="staged">The unfolding that the stages found, moved into the range.</param>
    /// <param name="misfit">The flag that no value explains it within the bounds.</param>
    /// <param name="outputs">The results of that unfolding.</param>
    public static Dictionary<Output, Node[]> Add(
        KernelBuilder code,
        Plan fallback,
        Node[] inputs,
        Unfolding staged,
        Node misfit,
        Dictionary<Output, Node[]> outputs
    )
    {
        code.Comment($"The results of the stages stand if one does.");
        var variables = new Dictionary<Output, Node[]>
        {
            [Output.Value] = [code.Variable("result", outputs[Output.Value][0])],
            [Output.Residual] = [code.Variable("worstMisfit", outputs[Output.Residual][0])],
            [Output.Folds] = [.. outputs[Output.Folds].Select((fold, i) => code.Variable(Names.Indexed("periods", i), fold))],
        };

        // Each unfolding gets results of its own. Sharing their arithmetic would give the usual path the search's wider integers.
        void Search()
        {
            Dictionary<Output, Node[]> nearest = Results.Of(code, fallback, inputs, Nearest(code, fallback, inputs), GuardBand.None);
            code.Comment($"These results replace those of the stages.");
            foreach (KeyValuePair<Output, Node[]> output in variables)
            {
                for (int i = 0; i < output.Value.Length; i++)
                {
                    code.Assign(output.Value[i], nearest[output.Key][i]);
                }
            }
        }

        code.Comment($"If no value fits within the bounds, take the least squares.");
        Node? screen = Consistency.HasInside(fallback) ? Consistency.MisfitOrNearEnd(code, fallback.Scheme, staged, fallback.Bounds) : null;
        code.When(
            misfit,
            Search,
            new BranchHints
            {
                SeeksNearest = true,
                Screen = screen,
                ScreensVectors = true,
            }
        );
        return new(variables) { [Output.Inconsistent] = outputs[Output.Inconsistent] };
    }

    /// <summary>The search is a routine of its own, so that every method shares one copy of it.</summary>
    private static Unfolding Nearest(KernelBuilder caller, Plan plan, Node[] readings)
    {
        var code = new KernelBuilder(caller.Kind, caller.Rounding);
        Node[] inputs = KernelBuilder.Parameters(readings);
        Sum[] positions = Readings.Positions(plan.Scheme, inputs);
        Unfolding found = plan switch
        {
            { Search: { } search } => LatticeSearch.Nearest(code, plan, search, positions),
            { Sweep: { } sweep } => Sweep.Nearest(code, sweep, positions),
            _ => throw new ArgumentException("A fallback has a search or a sweep.", nameof(plan)),
        };

        // Every search counts the folds of the quietest reading, and measures the other readings from it.
        int quietest = plan.Scheme.Quietest;
        IEnumerable<int> others = Enumerable.Range(0, inputs.Length).Where(i => i != quietest);
        Node[] parts =
        [
            code.Variable("fold", found.Fold),
            .. others.Select(i => code.Variable(Names.Indexed("offset", i), found.Offsets[i])),
        ];
        Node[] results = caller.Call(new Routine(inputs, code.Body, []) { Name = "Search" }.Slice(parts), readings);

        Sum[] offsets = [.. results.Skip(1).Select(offset => (Sum)offset)];
        Sum rest = Readings.Positions(plan.Scheme, readings)[quietest];
        return new Unfolding(results[0], found.Period, rest, [.. offsets.Take(quietest), 0, .. offsets.Skip(quietest)])
        {
            Misfit = KernelBuilder.Flag(true),
        };
    }
}
