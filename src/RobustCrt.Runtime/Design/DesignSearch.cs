using System.Diagnostics;
using RobustCrt.Numbers;

namespace RobustCrt.Design;

/// <summary>Goes through every set where the time allows, and otherwise climbs from seeded random starts.</summary>
internal sealed class DesignSearch(DesignProblem problem, DesignOptions options, CancellationToken cancellation)
{
    /// <summary>A set has to beat the bar by this share, which absorbs the rounding of the quick score.</summary>
    private const double Headroom = 1 + 1e-11;

    /// <summary>The enumeration reads the clock only once in this many sets, as most sets cost very little.</summary>
    private const int SetsBetweenClockChecks = 64;

    /// <summary>The share of the time after which the enumeration's pace is judged, which leaves most of it for climbing.</summary>
    private const double TrialShare = 0.2;

    /// <summary>The pace rises with the bar, so the enumeration goes on unless it is heading for this many times the limit.</summary>
    private const double HopelessOverrun = 2;

    /// <summary>A climb ends after this many moves without a gain, to leave time for other starts.</summary>
    private const int Patience = 150;

    /// <summary>A near move goes at most this many places along the allowed values.</summary>
    private const int NearMove = 8;

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    // Sets are ascending indices into the allowed values, and this list is best first.
    private readonly List<(int[] Set, Rational Limit)> _best = [];
    private double _bar;
    private long _tried;

    public DesignResult Run()
    {
        if (options.Top < 1 || options.TimeLimit <= TimeSpan.Zero)
        {
            throw new ArgumentException("The number of sets to return and the time limit must be positive.");
        }

        bool exhaustive = Enumerate();
        if (!exhaustive)
        {
            Climb();
        }

        return new DesignResult([.. _best.Select(each => Candidate(each.Set, each.Limit))], exhaustive, _tried);
    }

    /// <summary>Moves to the next set, in an order where every set of the first n values comes before any that has the next.</summary>
    private static bool Advance(int[] set, int choices)
    {
        int i = 0;
        while (i < set.Length - 1 && set[i] + 1 == set[i + 1])
        {
            set[i] = i;
            i++;
        }

        set[i]++;
        return set[i] < choices;
    }

    private DesignCandidate Candidate(int[] set, Rational limit)
    {
        IEnumerable<long> sizes = set.Select(i => problem.Allowed[i]);
        return new DesignCandidate([.. sizes.OrderBy(size => size)], limit.ToDouble());
    }

    /// <summary>Goes through every set, or gives up and returns false once the time shows that the rest would not fit.</summary>
    private bool Enumerate()
    {
        int count = problem.Count;
        int choices = problem.Allowed.Length;
        double total = Enumerable.Range(0, count).Aggregate(1.0, (sets, i) => sets * (choices - i) / (i + 1));
        int[] set = [.. Enumerable.Range(0, count)];
        while (true)
        {
            Consider(set, _bar);
            if (!Advance(set, choices))
            {
                return true;
            }

            if (_tried % SetsBetweenClockChecks == 0 && CannotFinish(total))
            {
                return false;
            }
        }
    }

    private bool CannotFinish(double totalSets)
    {
        double spent = Spent();
        double projected = spent * totalSets / _tried;
        return spent > 1 || (spent > TrialShare && projected > HopelessOverrun);
    }

    /// <summary>
    /// Changes one value at a time, near or far, and keeps a change that scores higher. Half of the climbs
    /// start from a set on the list.
    /// </summary>
    private void Climb()
    {
        var random = new Random(1);
        int choices = problem.Allowed.Length;
        while (Spent() < 1)
        {
            // Squaring favours the first values, which are the largest.
            int reach = Math.Max(problem.Count, (int)(choices * Math.Pow(random.NextDouble(), 2)));
            bool startsFromList = _best.Count > 0 && random.Next(2) == 0;
            int[] set = startsFromList ? _best[random.Next(_best.Count)].Set : RandomSet(random, reach);
            double score = 0;
            for (int stale = 0; stale < Patience && Spent() < 1; stale++)
            {
                int[]? next = Move(set, random, reach);
                if (next is null)
                {
                    continue;
                }

                double ceiling = Consider(next, Math.Min(score, _bar));
                if (ceiling > score)
                {
                    set = next;
                    score = ceiling;
                    stale = 0;
                }
            }
        }
    }

    /// <summary>The set with one value changed; null where the new value is not allowed, or is in the set already.</summary>
    private int[]? Move(int[] set, Random random, int reach)
    {
        int position = random.Next(set.Length);
        bool isFar = random.Next(2) == 0;
        int index = isFar ? random.Next(reach) : set[position] + random.Next(-NearMove, NearMove + 1);
        if (index < 0 || index >= problem.Allowed.Length || Array.IndexOf(set, index) >= 0)
        {
            return null;
        }

        int[] next = [.. set];
        next[position] = index;
        Array.Sort(next);
        return next;
    }

    private int[] RandomSet(Random random, int reach)
    {
        var set = new SortedSet<int>();
        while (set.Count < problem.Count)
        {
            set.Add(random.Next(reach));
        }

        return [.. set];
    }

    private double Spent() => _clock.Elapsed.TotalSeconds / options.TimeLimit.TotalSeconds;

    /// <summary>Puts a set on the list if it belongs there, and returns a score that is at least its limit.</summary>
    private double Consider(int[] set, double enough)
    {
        cancellation.ThrowIfCancellationRequested();
        _tried++;
        bool winsTie = _best.Count > 0 && problem.Precision(set) > problem.Precision(_best[_best.Count - 1].Set);
        double margin = winsTie ? 1 / Headroom : Headroom;
        double ceiling = problem.Ceiling(set, enough * margin);
        if (ceiling <= _bar * margin)
        {
            return ceiling;
        }

        if (Listed(set) is { } known)
        {
            return known;
        }

        Rational exactBar = _best.Count == options.Top ? _best[_best.Count - 1].Limit : 0;
        if (problem.Limit(set, exactBar, cancellation) is not { } limit)
        {
            return _bar;
        }

        _best.Insert(Rank(set, limit), ([.. set], limit));
        if (_best.Count >= options.Top)
        {
            _best.RemoveRange(options.Top, _best.Count - options.Top);
            _bar = _best[_best.Count - 1].Limit.ToDouble();
        }

        return limit.ToDouble();
    }

    private int Rank(int[] set, Rational limit)
    {
        double precision = problem.Precision(set);
        return _best.FindLastIndex(each => each.Limit == limit ? problem.Precision(each.Set) >= precision : each.Limit > limit) + 1;
    }

    private double? Listed(int[] set)
    {
        int index = _best.FindIndex(each => each.Set.SequenceEqual(set));
        return index >= 0 ? _best[index].Limit.ToDouble() : null;
    }
}
