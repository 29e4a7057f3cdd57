using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// Section IV: gathers each modulus with those that share more with it than one stage can use, then
/// looks among the minimal covers by these sets for the one with the largest bound.
/// </summary>
internal sealed class TwoStageSearch
{
    /// <summary>
    /// Covers can number in the millions, so the search keeps the best that it finds within this much
    /// work: one unit for each partial cover, and one for each pair of groups in a complete one.
    /// </summary>
    private const int Budget = 4_000;

    // A uint is a set, with one bit for each reading or, in `excluded`, for each item of this list.
    private readonly List<(uint Members, Stage Stage)> _sets = [];
    private readonly CancellationToken _cancellation;
    private readonly uint _everything;
    private Stage _best;
    private int _work;

    private TwoStageSearch(Stage[] readings, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _everything = uint.MaxValue >> (32 - readings.Length);
        _best = new Stage(readings);

        uint[] sets = [.. readings.Select(centre => Neighbours(centre, readings, _best.OwnBound)).Distinct()];
        foreach (uint set in sets)
        {
            bool isInsideAnother = sets.Any(other => other != set && IsSubset(set, other));
            if (!isInsideAnother)
            {
                Stage[] members = [.. readings.Where((_, j) => Contains(set, j))];
                _sets.Add((set, new Stage(members)));
            }
        }
    }

    /// <summary>The best two stages found, or the single stage where none is better.</summary>
    public static Stage Find(Stage[] readings, CancellationToken cancellation)
    {
        var search = new TwoStageSearch(readings, cancellation);
        search.Extend([], covered: 0, coveredTwice: 0, excluded: 0);
        return search._best;
    }

    private static bool Contains(uint set, int item) => (set >> item & 1) != 0;

    private static bool IsSubset(uint set, uint of) => (set & ~of) == 0;

    /// <summary>A reading, with those whose pair with it beats a bound.</summary>
    private static uint Neighbours(Stage centre, Stage[] readings, Rational bound)
    {
        uint set = 0;
        for (int j = 0; j < readings.Length; j++)
        {
            if (readings[j] == centre || Stage.PairBound(centre, readings[j]) > bound)
            {
                set |= 1u << j;
            }
        }

        return set;
    }

    private void Extend(int[] chosen, uint covered, uint coveredTwice, uint excluded)
    {
        _cancellation.ThrowIfCancellationRequested();
        bool IsRedundant(int set) => IsSubset(_sets[set].Members, coveredTwice);
        bool CannotWin(int set) => _sets[set].Stage.Bound <= _best.Bound;

        _work++;
        if (_work > Budget || chosen.Any(IsRedundant) || chosen.Any(CannotWin))
        {
            return;
        }

        if (covered == _everything)
        {
            _work += chosen.Length * (chosen.Length - 1) / 2;
            var candidate = new Stage([.. chosen.OrderBy(set => set).Select(set => _sets[set].Stage)]);
            _best = candidate.Bound > _best.Bound ? candidate : _best;
            return;
        }

        // Branching on the first modulus still uncovered, and excluding the sets already tried for it, meets each cover once.
        uint firstUncovered = ~covered & (covered + 1);
        foreach (int set in Enumerable.Range(0, _sets.Count).OrderByDescending(set => _sets[set].Stage.OwnBound))
        {
            uint members = _sets[set].Members;
            if ((members & firstUncovered) != 0 && !Contains(excluded, set))
            {
                excluded |= 1u << set;
                Extend([.. chosen, set], covered | members, coveredTwice | (covered & members), excluded);
            }
        }
    }
}
