using System.Runtime.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

// This part chooses each pixel's folding from what the paths propose.
internal readonly unsafe partial struct Band<T, TValue>
{
    /// <summary>Gives each pixel of a row the folding whose cost, less the confidence of the paths that agree with it, is least.</summary>
    [MethodImpl(Pack.HotLoop)]
    private void Decide(int top, int row)
    {
        // The last three paths have only this row.
        T** paths = stackalloc T*[Paths];
        for (int path = 0; path < Paths; path++)
        {
            paths[path] = Proposals(path) + (path < Paths - Slants ? row * _width : 0);
        }

        for (nint x = 0; x < _width; x += Pack<T>.Count)
        {
            Pack<T> agreeing = Pack<T>.Zero;
            Pack<T> others = Pack<T>.Zero;
            Pack<T> signs = Pack<T>.Zero;
            for (int path = 0; path < Paths; path++)
            {
                Pack<T> confidence = Pack.Load(paths[path] + x);
                agreeing += Pack.MaxNative(confidence, Pack<T>.Zero);
                others += Pack.MinNative(confidence, Pack<T>.Zero);
                signs |= confidence;
            }

            // A path with no confidence counts too, since its folding may cost less than the pixel's own.
            if (Pack.IsAnyNegative(signs))
            {
                Pack<T> shifts = BestShift(paths, x, -agreeing, others);
                if (Pack.LessThanAny(Pack<T>.Zero, Pack.Abs(shifts)))
                {
                    Move(top + row, x, _pixels + OwnPlace * _plane + row * _width + x, shifts);
                }
            }
        }
    }

    /// <param name="paths">What each path proposes for a row.</param>
    /// <param name="x">The first pixel of a vector in it.</param>
    /// <param name="least">The score of their own foldings.</param>
    /// <param name="others">The negated confidence of all the paths that differ.</param>
    [MethodImpl(Pack.HotLoop)]
    private Pack<T> BestShift(T** paths, nint x, Pack<T> least, Pack<T> others)
    {
        Pack<T> best = Pack<T>.Zero;
        Pack<T> never = Pack.Splat<T>(double.PositiveInfinity);
        nint plane = _plane;
        for (int path = 0; path < Paths; path++)
        {
            // A proposal is scored only if it could win with every other path behind it, and is not the folding that leads.
            T* proposal = paths[path] + x;
            Pack<T> shift = Pack.Load(proposal + Shift * plane);
            Pack<T> isNew = Pack.IsNegative(Pack.Load(proposal)) & Pack.LessThanOrEqual(Pack.Create(_sameFolding), Pack.Abs(shift - best));
            Pack<T> score = Pack.ConditionalSelect(isNew, Pack.Load(proposal + Extra * plane), never);
            if (!Pack.LessThanAny(score + others, least))
            {
                continue;
            }

            for (int other = 0; other < Paths; other++)
            {
                Pack<T> apart = Pack.Abs(Pack.Load(paths[other] + x + Shift * plane) - shift);
                score += Pack.MinNative(Pack.Load(paths[other] + x), Pack<T>.Zero) & Pack.LessThan(apart, Pack.Create(_sameFolding));
            }

            Pack<T> wins = Pack.LessThan(score, least);
            best = Pack.ConditionalSelect(wins, shift, best);
            least = Pack.ConditionalSelect(wins, score, least);
        }

        return best;
    }

    /// <summary>Replaces the values of a vector's pixels that have a shift.</summary>
    [MethodImpl(Pack.HotLoop)]
    private void Move(int row, nint x, T* places, Pack<T> shifts)
    {
        NoiseModel model = _picture.Model;
        TValue* values = _picture.Values + (nint)row * _picture.Width + x;
        T* shift = stackalloc T[Pack.MostLanes];
        shifts.Store(shift);
        for (int lane = 0; lane < Pack<T>.Count; lane++)
        {
            if (Math.Abs(Scalars.ToDouble(shift[lane])) > 0)
            {
                double place = Scalars.ToDouble(places[lane]) + Scalars.ToDouble(shift[lane]);
                values[lane] = model.Finish<TValue>(model.Min + model.Confine(place));
            }
        }
    }
}
