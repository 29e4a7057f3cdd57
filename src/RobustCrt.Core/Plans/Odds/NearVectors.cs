using System.Numerics;

namespace RobustCrt.Plans;

/// <summary>Lists the short vectors of a lattice that can join two values in range.</summary>
internal static class NearVectors
{
    /// <summary>Each of them with both signs, in the value's unit; or null where there are too many.</summary>
    /// <param name="limit">Has the lattice.</param>
    /// <param name="radius">The most that their misfit may be, in squared error levels.</param>
    /// <param name="mostSteps">When to give up.</param>
    public static List<double[]>? Within(ErrorLimit limit, double radius, int mostSteps)
    {
        ReducedBasis basis = limit.Basis;
        FoldSpace space = limit.Space;
        double[][] vectors = [.. basis.Vectors.Select(x => InDoubles(space, x))];
        double[] counts = new double[basis.Rank];
        var found = new List<double[]>();
        int steps = 0;

        // A vector may span the whole range, which is twice as far as its middle is from an end.
        double reach = radius + 4 * basis.RangeAllowance;
        void Descend(int j, double used)
        {
            double centre = -Enumerable.Range(j + 1, basis.Rank - j - 1).Sum(k => basis.Mu[k][j] * counts[k]);
            double count = Math.Round(centre);
            for (double step = centre < count ? -1 : 1; steps++ < mostSteps; step = -step - Math.Sign(step))
            {
                double total = used + basis.Squares[j] * (count - centre) * (count - centre);
                if (total > reach)
                {
                    return;
                }

                counts[j] = count;
                if (j > 0)
                {
                    Descend(j - 1, total);
                }
                else if (total > 0)
                {
                    found.Add([.. space.Periods.Select((_, i) => vectors.Select((x, k) => counts[k] * x[i]).Sum())]);
                }

                count += step;
            }
        }

        Descend(basis.Rank - 1, 0);
        return steps <= mostSteps ? found : null;
    }

    /// <summary>Around a circle only the differences matter, and they would be lost beside a shift of many periods.</summary>
    private static double[] InDoubles(FoldSpace space, BigInteger[] x) =>
        [.. x.Select(part => ((part - (space.Length is null ? x[space.Reference] : 0)) * space.Unit).ToDouble())];
}
