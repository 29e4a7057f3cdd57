using RobustCrt.Statistics;

namespace RobustCrt.Calibrating;

/// <summary>
/// Finds directions and offsets from nothing. Calling some row's value zero fixes the offsets, up to that row's noise, and the
/// other rows then decode to their distances from it. That needs no common period.
/// </summary>
internal sealed class ColdStart(Judge declared, FitRow[] rows)
{
    /// <summary>Even with half of the rows wild, one of this many is sound and quiet.</summary>
    private const int Anchors = 12;

    /// <summary>Enough for a median that tells a fit from noise.</summary>
    private const int TrialRows = 60;

    /// <summary>The offsets start one row's noise off, and most of that goes at each step.</summary>
    private const int OffsetSteps = 3;

    private readonly Model _range = declared.Model;

    public Unit Run(int rippleSteps)
    {
        Judge wide = _range.IsCircle ? declared : declared.Over(-_range.Length, 2 * _range.Length);
        FitRow[] trial = [.. rows.Skip(Anchors).Take(TrialRows)];
        Unit unit = Starts().OrderBy(start => Judge.Median(wide.Match(start, trial).Select(match => match.Cost))).First();

        var refinement = new Refinement(wide);
        unit = refinement.Run(unit, rows, OffsetSteps);
        unit = refinement.Run(unit.WithHarmonics(Unit.MostHarmonics), rows, rippleSteps);
        return Placed(unit, wide);
    }

    /// <summary>Reversing every reading only mirrors the value, so of each such pair the one with fewer reversals is tried.</summary>
    private IEnumerable<Unit> Starts()
    {
        int count = _range.Count;
        for (int pattern = 0; pattern < 1 << (count - 1); pattern++)
        {
            int[] directions = [.. Enumerable.Range(0, count).Select(i => ((pattern << 1) >> i) % 2 == 0 ? 1 : -1)];
            directions = directions.Sum() >= 0 ? directions : [.. directions.Select(direction => -direction)];
            Unit bare = Unit.Flawless(count) with { Directions = directions };
            foreach (FitRow anchor in rows.Take(Anchors))
            {
                yield return bare.WithOffsets(i => directions[i] * bare.Turns(anchor, i, _range.Channels[i]));
            }
        }
    }

    /// <summary>Of the shifts that put the log in range, takes the one that leaves the least offsets.</summary>
    private Unit Placed(Unit unit, Judge wide)
    {
        Judge shifts = declared;
        if (!_range.IsCircle)
        {
            (double low, double high) = Extent(wide, [.. wide.Match(unit, rows).Select(match => match.Value).OrderBy(value => value)]);
            double room = Math.Max(_range.Length - (high - low), _range.Length / rows.Length);
            shifts = declared.Over(_range.Min - low, room);
        }

        double shift = shifts.Match(i => unit.Directions[i] * unit.Errors[i * Unit.Terms]).Value;
        Model allowed = shifts.Model;
        return unit.Shifted(allowed.IsCircle ? shift : Math.Max(allowed.Min, Math.Min(allowed.Max, shift)), _range.Channels);
    }

    /// <summary>The ends of the most values that fit in the range's length. Wild rows lie outside them.</summary>
    private (double Low, double High) Extent(Judge wide, double[] sorted)
    {
        double[] values = wide.Model.IsCircle ? [.. sorted, .. sorted.Select(value => value + wide.Model.Length)] : sorted;
        (int First, int Last) best = (0, 0);
        int last = 0;
        for (int first = 0; first < sorted.Length; first++)
        {
            while (last + 1 < values.Length && values[last + 1] - values[first] <= _range.Length)
            {
                last++;
            }

            best = last - first > best.Last - best.First ? (first, last) : best;
        }

        return (values[best.First], values[best.Last]);
    }
}
