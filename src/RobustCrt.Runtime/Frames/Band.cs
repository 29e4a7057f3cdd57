#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Estimating;

namespace RobustCrt.Frames;

/// <summary>
/// The working memory for some rows of a frame, and the steps of <see cref="ScalarPaths{T, TValue}"/> on vectors of its pixels.
/// It is made of planes, each with one number for each pixel. Pixels past the frame's edges are NaN.
/// </summary>
internal readonly unsafe struct Band<T, TValue>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TValue : unmanaged
{
    /// <summary>A multiple of every vector's lanes, since paths along the rows have a row in each lane.</summary>
    public const int Rows = Transposition.Side;

    /// <summary>The paths that go from row to row in one sense: straight, and the two diagonals.</summary>
    public const int Slants = 3;

    // The planes of the pixels themselves. The readings' turns follow. Any place within a pixel's reach rounds to its own folding.
    private const int OwnPlace = 0;
    private const int OwnCost = 1;
    private const int OwnGain = 2;
    private const int Weight = 3;
    private const int Reach = 4;
    private const int Turns = 5;

    // The planes of what one path proposes. Its confidence is negated where the folding is not the pixel's own, and only there
    // do the other two mean anything: its distance from the pixel's own place, and its extra cost.
    private const int Confidence = 0;
    private const int Shift = 1;
    private const int Extra = 2;
    private const int PlanesOfAPath = 3;
    private const int Paths = 8;

    /// <summary>The pixels in a square of the band.</summary>
    private const int Square = Rows * Rows;

    private readonly Picture<T, TValue> _picture;
    private readonly VectorNear<T> _near;
    private readonly T _sameFolding;
    private readonly T _mostConfidence;
    private readonly nint _width;
    private readonly nint _plane;
    private readonly T* _pixels;
    private readonly T* _heard;
    private readonly T* _fronts;
    private readonly T* _squares;

    /// <param name="picture">The frame.</param>
    /// <param name="near">Its declaration.</param>
    /// <param name="memory">As long as <see cref="Size"/> says.</param>
    public Band(Picture<T, TValue> picture, VectorNear<T> near, T* memory)
    {
        _picture = picture;
        _near = near;
        _sameFolding = T.CreateTruncating(picture.Model.SameFolding);
        _mostConfidence = T.CreateTruncating(Picture<T, TValue>.MostConfidence);
        _width = Padded(picture.Width);
        _plane = PlaneSize(picture.Width);
        _pixels = memory;
        _heard = _pixels + PixelPlanes(picture.Model) * _plane;
        _fronts = _heard + Paths * PlanesOfAPath * _plane;
        _squares = _fronts + FrontsSize(picture.Width);
    }

    private nint FrontLength => _width + 2 * Rows;

    public static int Size(NoiseModel model, int width) =>
        (PixelPlanes(model) + Paths * PlanesOfAPath) * PlaneSize(width)
        + FrontsSize(width)
        + 2 * (PixelPlanes(model) + PlanesOfAPath + 1) * Square;

    /// <summary>The numbers that the paths of one sense carry from a band to the next: a place and a confidence each.</summary>
    public static int EdgeSize(int width) => 2 * Slants * Padded(width);

    /// <summary>Takes three paths through the rows from one on, only to learn what they carry at the far edge.</summary>
    /// <param name="top">The band's first row.</param>
    /// <param name="sense">1 for down, and −1 for up.</param>
    /// <param name="entering">What they carry at the first edge, or null at the frame's own.</param>
    /// <param name="leaving">Receives what they carry at the other. It may be the same memory.</param>
    public void Pass(int top, int sense, T* entering, T* leaving)
    {
        Enter(entering);
        for (int k = 0; k < Rows; k++)
        {
            // One row is written over and over, and so stays in the cache.
            Load(top + Row(sense, k), _pixels);
            Cross(k, _pixels, _heard);
        }

        Leave(leaving);
    }

    /// <summary>The same with all eight paths, which then decide each pixel.</summary>
    /// <param name="top">The band's first row.</param>
    /// <param name="sense">1 for down, and −1 for up.</param>
    /// <param name="entering">What they carry at the first edge, or null at the frame's own.</param>
    /// <param name="leaving">Receives what they carry at the other.</param>
    /// <param name="opposite">What the paths of the other sense carry at that one, or null.</param>
    public void Mend(int top, int sense, T* entering, T* leaving, T* opposite)
    {
        T* ahead = Heard(2);
        T* back = Heard(2 + Slants);
        for (int row = 0; row < Rows; row++)
        {
            Load(top + row, _pixels + row * _width);
        }

        Along();
        Enter(entering);
        for (int k = 0; k < Rows; k++)
        {
            Cross(k, _pixels + Row(sense, k) * _width, ahead + Row(sense, k) * _width);
        }

        Leave(leaving);
        Enter(opposite);
        for (int k = 0; k < Rows; k++)
        {
            Cross(k, _pixels + Row(-sense, k) * _width, back);
            Decide(top, Row(-sense, k));
        }
    }

    private static int Row(int sense, int step) => sense > 0 ? step : Rows - 1 - step;

    private static int Padded(int width) => (width + Rows - 1) / Rows * Rows;

    /// <summary>A little longer than its pixels, so that the same pixel of each plane does not fall in one set of the cache.</summary>
    private static int PlaneSize(int width) => Rows * (Padded(width) + 1);

    private static int PixelPlanes(NoiseModel model) => Turns + model.Count;

    /// <summary>Places and confidences for each path of a sense, before a row and after it.</summary>
    private static int FrontsSize(int width) => 2 * 2 * Slants * (Padded(width) + 2 * Rows);

    /// <summary>Sets some paths' places, and the confidences after them, to those of paths that have not started.</summary>
    private static void Start(T* places, nint count)
    {
        new Span<T>(places, (int)count).Fill(T.NaN);
        new Span<T>(places + count, (int)count).Clear();
    }

    private void Copy(T* from, T* to) => new Span<T>(from, (int)_width).CopyTo(new Span<T>(to, (int)_width));

    private T* Heard(int path) => _heard + path * PlanesOfAPath * _plane;

    /// <summary>A path's places after some rows; its confidences are a front's length further on. Past each end is a path that has not started.</summary>
    private T* Front(int path, int step) => _fronts + 2 * (path + (step & 1) * Slants) * FrontLength + Rows;

    private void Enter(T* edge)
    {
        for (int path = 0; path < 2 * Slants; path++)
        {
            Start(Front(path, 0) - Rows, FrontLength);
        }

        for (int path = 0; path < Slants && edge is not null; path++)
        {
            Copy(edge + 2 * path * _width, Front(path, 0));
            Copy(edge + (2 * path + 1) * _width, Front(path, 0) + FrontLength);
        }
    }

    private void Leave(T* edge)
    {
        for (int path = 0; path < Slants; path++)
        {
            Copy(Front(path, Rows), edge + 2 * path * _width);
            Copy(Front(path, Rows) + FrontLength, edge + (2 * path + 1) * _width);
        }
    }

    /// <summary>Finds the own folding of each pixel in one row of the frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int row, T* pixels)
    {
        NoiseModel model = _picture.Model;
        (nint plane, nint width, bool hasNoise) = (_plane, _width, _picture.Noise is not null);
        int count = row < _picture.Height ? _picture.Width : 0;
        int first = count == 0 ? 0 : row * _picture.Width;
        Conversions.TryCopy(new ReadOnlySpan<TValue>(_picture.Values + first, count), new Span<T>(pixels + OwnPlace * plane, count));
        new Span<T>(pixels + OwnPlace * plane + count, (int)width - count).Fill(T.NaN);
        if (hasNoise)
        {
            Conversions.TryCopy(new ReadOnlySpan<float>(_picture.Noise + first, count), new Span<T>(pixels + Weight * plane, count));
        }

        Pack<T> min = VectorNear<T>.Splat(model.Min);
        Pack<T> distance = VectorNear<T>.Splat(_picture.Distance);
        Pack<T> halfPeriod = VectorNear<T>.Splat(model.ShortestPeriod / 2);
        Pack<T> deviation = VectorNear<T>.Splat(model.WidestDeviation);
        Pack<T> one = Pack.Create(T.One);
        T* readings = _picture.Readings + first;
        nint column = _picture.Length;
        for (T* at = pixels; at < pixels + width; at += Pack<T>.Count, readings += Pack<T>.Count)
        {
            _near.Turns(readings, column, at + Turns * plane, plane);
            Pack<T> weight = one;
            if (hasNoise)
            {
                Pack<T> noise = Pack.Load(at + Weight * plane);
                weight = (weight / (noise * noise)) & Pack.AreEqual(noise, noise);
            }

            Pack<T> place = Pack.Load(at + OwnPlace * plane) - min;
            _near.Near(at + Turns * plane, plane, place, out Pack<T> cost);
            Pack<T> root = Pack.SquareRoot(Pack.MaxNative(cost, Pack<T>.Zero));
            Pack<T> gain = Pack.MaxNative(weight * distance * (distance - root - root), Pack<T>.Zero);
            place.Store(at + OwnPlace * plane);
            cost.Store(at + OwnCost * plane);
            weight.Store(at + Weight * plane);
            (halfPeriod - deviation * root).Store(at + Reach * plane);
            (gain & Pack.AreEqual(place, place)).Store(at + OwnGain * plane);
        }
    }

    /// <summary>Moves the three paths of one sense on to a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Cross(int step, T* pixels, T* heard)
    {
        (nint plane, nint length) = (_plane, FrontLength);
        T* before = Front(0, step);
        T* after = Front(0, step + 1);
        nint path = PlanesOfAPath * plane;
        for (T* end = pixels + _width; pixels < end; pixels += Pack<T>.Count)
        {
            // A diagonal comes from one pixel to the side.
            Step(pixels, heard, plane, before - 1, after, length);
            Step(pixels, heard + path, plane, before + 2 * length, after + 2 * length, length);
            Step(pixels, heard + 2 * path, plane, before + 4 * length + 1, after + 4 * length, length);
            heard += Pack<T>.Count;
            before += Pack<T>.Count;
            after += Pack<T>.Count;
        }
    }

    /// <summary>Takes the two paths along each row, a square at a time, which is turned so that its rows are lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Along()
    {
        int pixelPlanes = PixelPlanes(_picture.Model);
        T* left = _squares;
        T* right = left + pixelPlanes * Square;
        T* rightward = right + pixelPlanes * Square;
        T* leftward = rightward + PlanesOfAPath * Square;
        T* front = leftward + PlanesOfAPath * Square;
        Start(front, 2 * Rows);
        for (nint first = 0, last = _width - Rows; last >= 0; first += Rows, last -= Rows)
        {
            for (int plane = 0; plane < pixelPlanes; plane++)
            {
                Transposition.Run(_pixels + plane * _plane + first, _width, left + plane * Square, Rows);
                Transposition.Run(_pixels + plane * _plane + last, _width, right + plane * Square, Rows);
            }

            // The two take turns, as each step has to wait for the one before.
            for (nint at = 0; at < Square; at += Pack<T>.Count)
            {
                T* places = front + (at & (Rows - 1));
                nint mirrored = at ^ (Square - Rows);
                Step(left + at, rightward + at, Square, places, places, 2 * Rows);
                Step(right + mirrored, leftward + mirrored, Square, places + Rows, places + Rows, 2 * Rows);
            }

            for (int plane = 0; plane < PlanesOfAPath; plane++)
            {
                Transposition.Run(rightward + plane * Square, Rows, Heard(0) + plane * _plane + first, _width);
                Transposition.Run(leftward + plane * Square, Rows, Heard(1) + plane * _plane + last, _width);
            }
        }
    }

    /// <summary>Moves a vector of paths on to their next pixels.</summary>
    /// <param name="pixel">The first of those.</param>
    /// <param name="heard">Receives what the paths propose.</param>
    /// <param name="plane">The distance between the planes of both.</param>
    /// <param name="before">The places that the paths carry.</param>
    /// <param name="after">Receives those that they carry on.</param>
    /// <param name="length">The distance from the places to their confidences.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step(T* pixel, T* heard, nint plane, T* before, T* after, nint length)
    {
        Pack<T> own = Pack.Load(pixel + OwnPlace * plane);
        Pack<T> from = Pack.Load(before);
        if (Pack.LessThanAny(Pack.Load(pixel + Reach * plane), Pack.Abs(from - own)))
        {
            Propose(pixel, heard, plane, before, after, length);
            return;
        }

        Pack<T> confidence = Pack.Load(before + length);
        confidence.Store(heard + Confidence * plane);
        Pack.ConditionalSelect(Pack.AreEqual(own, own), own, from).Store(after);
        Pack.MinNative(confidence + Pack.Load(pixel + OwnGain * plane), Pack.Create(_mostConfidence)).Store(after + length);
    }

    /// <summary>The same where some of them may come with another folding than the pixel's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Propose(T* pixel, T* heard, nint plane, T* before, T* after, nint length)
    {
        Pack<T> own = Pack.Load(pixel + OwnPlace * plane);
        Pack<T> gain = Pack.Load(pixel + OwnGain * plane);
        Pack<T> from = Pack.Load(before);
        Pack<T> confidence = Pack.Load(before + length);
        Pack<T> shift = _near.Shortest(_near.Near(pixel + Turns * plane, plane, from, out Pack<T> cost) - own);

        // A path that has not started is NaN, and so is a pixel with no value. Neither differs.
        Pack<T> differs = Pack.LessThanOrEqual(Pack.Create(_sameFolding), Pack.Abs(shift));
        Pack<T> extra = (cost - Pack.Load(pixel + OwnCost * plane)) * Pack.Load(pixel + Weight * plane);
        Pack.ConditionalSelect(differs, -confidence, confidence).Store(heard + Confidence * plane);
        shift.Store(heard + Shift * plane);
        extra.Store(heard + Extra * plane);

        Pack<T> next = confidence + Pack.ConditionalSelect(differs, -extra, gain);
        Pack<T> givesWay = Pack.LessThan(next, Pack<T>.Zero);
        Pack.ConditionalSelect(Pack.AreEqual(own, own), own + Pack.AndNot(shift & differs, givesWay), from).Store(after);
        Pack.MinNative(Pack.ConditionalSelect(givesWay, Pack.MinNative(-next, gain), next), Pack.Create(_mostConfidence))
            .Store(after + length);
    }

    /// <summary>Gives each pixel of a row the folding whose cost, less the confidence of the paths that agree with it, is least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int top, int row)
    {
        // The last three paths have only this row.
        T** paths = stackalloc T*[Paths];
        for (int path = 0; path < Paths; path++)
        {
            paths[path] = Heard(path) + (path < Paths - Slants ? row * _width : 0);
        }

        for (nint x = 0; x < _width; x += Pack<T>.Count)
        {
            Pack<T> agreeing = Pack<T>.Zero;
            Pack<T> others = Pack<T>.Zero;
            for (int path = 0; path < Paths; path++)
            {
                Pack<T> confidence = Pack.Load(paths[path] + x);
                agreeing += Pack.MaxNative(confidence, Pack<T>.Zero);
                others += Pack.MinNative(confidence, Pack<T>.Zero);
            }

            if (Pack.LessThanAny(others, Pack<T>.Zero))
            {
                Move(top + row, x, _pixels + OwnPlace * _plane + row * _width + x, BestShift(paths, x, -agreeing, others));
            }
        }
    }

    /// <param name="paths">What each path proposes for a row.</param>
    /// <param name="x">The first pixel of a vector in it.</param>
    /// <param name="least">The score of their own foldings.</param>
    /// <param name="others">The negated confidence of all the paths that differ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Pack<T> BestShift(T** paths, nint x, Pack<T> least, Pack<T> others)
    {
        Pack<T> best = Pack<T>.Zero;
        Pack<T> never = Pack.Create(T.PositiveInfinity);
        nint plane = _plane;
        for (int path = 0; path < Paths; path++)
        {
            // A proposal is scored only if it could win with every other path behind it, and is not the folding that leads.
            T* heard = paths[path] + x;
            Pack<T> shift = Pack.Load(heard + Shift * plane);
            Pack<T> isNew =
                Pack.LessThan(Pack.Load(heard), Pack<T>.Zero) & Pack.LessThanOrEqual(Pack.Create(_sameFolding), Pack.Abs(shift - best));
            Pack<T> score = Pack.ConditionalSelect(isNew, Pack.Load(heard + Extra * plane), never);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int row, nint x, T* places, Pack<T> shifts)
    {
        NoiseModel model = _picture.Model;
        TValue* values = _picture.Values + (nint)row * _picture.Width + x;
        for (ulong lanes = Pack.Bits(Pack.LessThan(Pack<T>.Zero, Pack.Abs(shifts))); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            double place = Scalars.ToDouble(places[lane]) + Scalars.ToDouble(shifts[lane]);
            values[lane] = model.Finish<TValue>(model.Min + model.Confine(place));
        }
    }
}
#endif
