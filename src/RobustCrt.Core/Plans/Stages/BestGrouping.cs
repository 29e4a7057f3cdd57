using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// The grouping with the largest uniform bound, of any depth. Joining two clusters only raises their
/// gcds with the rest and lowers their noise, so every stage of any grouping with bound t lies inside
/// one cluster of the closure at t; joining the best pair each time therefore cannot be beaten.
/// </summary>
internal static class BestGrouping
{
    public static Stage Find(Stage[] readings, CancellationToken cancellation)
    {
        List<Stage> clusters = [.. readings];
        var known = new Dictionary<(Stage, Stage), Rational>();
        while (clusters.Count > 1)
        {
            cancellation.ThrowIfCancellationRequested();
            (int First, int Second, Rational Bound) best = default;
            for (int i = 0; i < clusters.Count; i++)
            {
                for (int j = i + 1; j < clusters.Count; j++)
                {
                    if (!known.TryGetValue((clusters[i], clusters[j]), out Rational bound))
                    {
                        bound = Stage.PairBound(clusters[i], clusters[j]);
                        known[(clusters[i], clusters[j])] = bound;
                    }

                    if (bound > best.Bound)
                    {
                        best = (i, j, bound);
                    }
                }
            }

            clusters[best.First] = new Stage([clusters[best.First], clusters[best.Second]]);
            clusters.RemoveAt(best.Second);
        }

        return clusters[0];
    }
}
