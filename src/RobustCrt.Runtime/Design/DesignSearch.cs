using System.Diagnostics;
using RobustCrt.Numbers;

namespace RobustCrt.Design;

/// <summary>Goes through every set where the time allows, and otherwise climbs from seeded random starts.</summary>
internal sealed class DesignSearch(DesignProblem problem, DesignOptions options, CancellationToken cancellation)
{
    /// <summary>A set has to beat the bar by this share, which absorbs the rounding of the quick score.</summary>
    private const double Margin = 1 + 1e-11;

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

        return new DesignResult(
            [
                .. _best.Select(each => new DesignCandidate(
                    [.. each.Set.Select(i => problem.Allowed[i]).OrderBy(size => size)],
                    each.Limit.ToDouble()
                )),
            ],
            exhaustive,
            _tried
        );
    }

    /// <summary>Gives up once a fifth of the time shows that the rest would not fit.</summary>
    private bool Enumerate()
    {
        int count = problem.Count,
            choices = problem.Allowed.Length;
        double total = Enumerable.Range(0, count).Aggregate(1.0, (sets, i) => sets * (choices - i) / (i + 1));
        int[] set = [.. Enumerable.Range(0, count)];
        while (true)
        {
            Consider(set, _bar);

            // In this order every set of the first n values comes before any that has the next.
            int i = 0;
            for (; i < count - 1 && set[i] + 1 == set[i + 1]; i++)
            {
                set[i] = i;
            }

            if (++set[i] == choices)
            {
                return true;
            }

            if (_tried % 64 == 0 && Spent() is var spent && (spent > 1 || (spent > 0.2 && spent * total / _tried > 2)))
            {
                return false;
            }
        }
    }

    /// <summary>Changes one value at a time, near or far, and keeps a change that is no worse. Half of the climbs start from a set on the list.</summary>
    private void Climb()
    {
        var random = new Random(1);
        int choices = problem.Allowed.Length;
        while (Spent() < 1)
        {
            int reach = Math.Max(problem.Count, (int)(choices * Math.Pow(random.NextDouble(), 2)));
            int[] set = _best.Count > 0 && random.Next(2) == 0 ? _best[random.Next(_best.Count)].Set : RandomSet(random, reach);
            double score = 0;
            for (int stale = 0; stale < 150 && Spent() < 1; stale++)
            {
                int[] next = [.. set];
                int position = random.Next(next.Length);
                int index = random.Next(2) == 0 ? random.Next(reach) : next[position] + random.Next(-8, 9);
                if (index < 0 || index >= choices || Array.IndexOf(next, index) >= 0)
                {
                    continue;
                }

                next[position] = index;
                Array.Sort(next);
                double ceiling = Consider(next, Math.Min(score, _bar));
                if (ceiling > score)
                {
                    (set, score, stale) = (next, ceiling, 0);
                }
            }
        }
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
        double ceiling = problem.Ceiling(set, enough * Margin);
        if (ceiling <= _bar * Margin)
        {
            return ceiling;
        }

        if (Listed(set) is { } known)
        {
            return known;
        }

        if (problem.Limit(set, _best.Count == options.Top ? _best[_best.Count - 1].Limit : 0, cancellation) is not { } limit)
        {
            return _bar;
        }

        _best.Insert(Rank(limit), ([.. set], limit));
        if (_best.Count >= options.Top)
        {
            _best.RemoveRange(options.Top, _best.Count - options.Top);
            _bar = _best[_best.Count - 1].Limit.ToDouble();
        }

        return limit.ToDouble();
    }

    private int Rank(Rational limit) => _best.FindLastIndex(each => each.Limit >= limit) + 1;

    private double? Listed(int[] set) =>
        _best.FindIndex(each => each.Set.SequenceEqual(set)) is var index and >= 0 ? _best[index].Limit.ToDouble() : null;
}
