namespace RobustCrt.Aids;

/// <summary>The few candidates of least cost that have been offered, best first.</summary>
internal sealed class Shortlist
{
    /// <summary>The most that a search returns.</summary>
    public const int Longest = 8;

    private readonly long[] _keys = new long[Longest];

    public Candidate<double>[] Items { get; } = new Candidate<double>[Longest];

    public int Count { get; private set; }

    public int Capacity { get; private set; }

    /// <summary>The cost that a candidate has to be under to get in.</summary>
    public double Bar { get; private set; }

    public void Clear(int capacity)
    {
        Count = 0;
        Capacity = capacity;
        Bar = double.PositiveInfinity;
    }

    /// <summary>Offers a candidate, unless one with the same key is in already.</summary>
    public void Offer(Candidate<double> candidate, long key)
    {
        if (!(candidate.Cost < Bar))
        {
            return;
        }

        for (int k = 0; k < Count; k++)
        {
            if (_keys[k] == key)
            {
                return;
            }
        }

        Insert(candidate, key, Math.Min(Count, Capacity - 1));
    }

    /// <summary>Offers a candidate, which has to beat and replace one whose value is within some distance of its own.</summary>
    public void OfferDistinct(Candidate<double> candidate, Model model, double distance)
    {
        if (!(candidate.Cost < Bar))
        {
            return;
        }

        int same = 0;
        while (same < Count && !(Math.Abs(model.Apart(Items[same].Value, candidate.Value)) < distance))
        {
            same++;
        }

        if (same == Count || candidate.Cost < Items[same].Cost)
        {
            Insert(candidate, key: 0, Math.Min(same, Capacity - 1));
        }
    }

    /// <summary>Gives up the item at a place, which may be the first free one, and moves the costlier items before it down.</summary>
    private void Insert(Candidate<double> candidate, long key, int place)
    {
        Count = Math.Max(Count, place + 1);
        for (; place > 0 && Items[place - 1].Cost > candidate.Cost; place--)
        {
            Items[place] = Items[place - 1];
            _keys[place] = _keys[place - 1];
        }

        Items[place] = candidate;
        _keys[place] = key;
        Bar = Count == Capacity ? Items[Count - 1].Cost : double.PositiveInfinity;
    }
}
