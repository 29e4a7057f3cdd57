using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Aids;

/// <summary>Finds the best foldings of readings that may be missing or wild, among those of each set that may be left.</summary>
internal sealed class SpareFinder(Model model, Subset[] subsets)
{
    [ThreadStatic]
    private static Workspace? _inner;

    private readonly CandidateFinder[] _searches = [.. subsets.Select(subset => new CandidateFinder(subset.Scheme, model.Sigma))];

    private readonly double _sameFolding = model.ShortestPeriod / SampleRules.PartsOfAFolding(model.Count, spares: 1);

    public int Spares { get; } = subsets.Max(subset => subset.Dropped);

    private static Workspace Inner => _inner ??= new Workspace();

    /// <summary>A missing position is NaN.</summary>
    public void Find(double[] positions, Guess guess, Shortlist best, bool oneToAFold)
    {
        long missing = 0;
        int gaps = 0;
        for (int i = 0; i < model.Count; i++)
        {
            missing |= double.IsNaN(positions[i]) ? 1L << i : 0;
            gaps += (int)(missing >> i & 1);
        }

        for (int k = 0; k < subsets.Length; k++)
        {
            if (subsets[k].Serves(missing, gaps, Spares))
            {
                Offer(k, positions, guess, best, oneToAFold, SampleRules.WildCost * (subsets[k].Dropped - gaps));
            }
        }
    }

    private void Offer(int subset, double[] positions, Guess guess, Shortlist best, bool oneToAFold, double extraCost)
    {
        int[] kept = subsets[subset].Kept;
        for (int i = 0; i < kept.Length; i++)
        {
            Inner.Positions[i] = positions[kept[i]];
        }

        Shortlist found = _searches[subset].Find(Inner, guess, best.Capacity, oneToAFold);
        for (int rank = 0; rank < found.Count; rank++)
        {
            best.OfferDistinct(found.Items[rank] with { Cost = found.Items[rank].Cost + extraCost }, model, _sameFolding);
        }
    }
}
