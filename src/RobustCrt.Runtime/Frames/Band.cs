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
    public const int Rows = 16;

    /// <summary>The paths that go from row to row in one sense: straight, and the two diagonals.</summary>
    public const int Slants = 3;

    // The planes of the pixels themselves. The readings' turns follow. Any place within a pixel's reach rounds to its own folding.
    private const int OwnPlace = 0;
    private const int OwnCost = 1;
    private const int OwnGain = 2;
    private const int Weight = 3;
    private const int Reach = 4;
    private const int Turns = 5;

    // The planes of what one path proposes: its distance from the pixel's own place, its extra cost and its confidence.
    // The extra cost means nothing where the distance is 0.
    private const int Shift = 0;
    private const int Extra = 1;
    private const int Confidence = 2;
    private const int PlanesOfAPath = 3;
    private const int Paths = 8;

    private readonly Picture<T, TValue> _picture;
    private readonly VectorNear<T> _near;
    private readonly Pack<T> _sameFolding;
    private readonly nint _width;
    private readonly nint _plane;
    private readonly T* _pixels;
    private readonly T* _heard;
    private readonly T* _front;

    /// <param name="picture">The frame.</param>
    /// <param name="near">Its declaration.</param>
    /// <param name="memory">As long as <see cref="Size"/> says.</param>
    public Band(Picture<T, TValue> picture, VectorNear<T> near, T* memory)
    {
        _picture = picture;
        _near = near;
        _sameFolding = VectorNear<T>.Splat(picture.Model.SameFolding);
        _width = Padded(picture.Width);
        _plane = PlaneSize(picture.Width);
        _pixels = memory;
        _heard = _pixels + PixelPlanes(picture.Model) * _plane;
        _front = _heard + HeardPlanes(picture.Model) * _plane;
    }

    public static int Size(NoiseModel model, int width) =>
        (PixelPlanes(model) + HeardPlanes(model)) * PlaneSize(width) + 2 * (Padded(width) + Rows);

    /// <summary>The numbers that the paths of one sense carry from a band to the next: a place and a confidence each.</summary>
    public static int EdgeSize(int width) => 2 * Slants * Padded(width);

    /// <summary>Finds the own folding of the pixels from a row on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int top)
    {
        NoiseModel model = _picture.Model;
        for (int row = 0; row < Rows; row++)
        {
            int count = top + row < _picture.Height ? _picture.Width : 0;
            int first = count == 0 ? 0 : (top + row) * _picture.Width;
            T* start = _pixels + row * _width;
            Conversions.TryCopy(new ReadOnlySpan<TValue>(_picture.Values + first, count), new Span<T>(start + OwnPlace * _plane, count));
            new Span<T>(start + OwnPlace * _plane + count, (int)_width - count).Fill(T.NaN);
            for (int i = 0; i < model.Count; i++)
            {
                _picture.Readings.AsSpan(i * _picture.Length + first, count).CopyTo(new Span<T>(start + (Turns + i) * _plane, count));
            }

            if (_picture.Noise is not null)
            {
                Conversions.TryCopy(new ReadOnlySpan<float>(_picture.Noise + first, count), new Span<T>(start + Weight * _plane, count));
            }
        }

        VectorNear<T> near = _near;
        Pack<T> min = VectorNear<T>.Splat(model.Min);
        Pack<T> distance = VectorNear<T>.Splat(_picture.Distance);
        Pack<T> halfPeriod = VectorNear<T>.Splat(model.ShortestPeriod / 2);
        Pack<T> deviation = VectorNear<T>.Splat(model.WidestDeviation);
        Pack<T> one = Pack.Create(T.One);
        bool hasNoise = _picture.Noise is not null;
        (nint plane, int readings) = (_plane, model.Count);
        for (T* at = _pixels; at < _pixels + Rows * _width; at += Pack<T>.Count)
        {
            for (int i = 0; i < readings; i++)
            {
                near.Turns(i, Pack.Load(at + (Turns + i) * plane)).Store(at + (Turns + i) * plane);
            }

            Pack<T> weight = one;
            if (hasNoise)
            {
                Pack<T> noise = Pack.Load(at + Weight * plane);
                weight = (weight / (noise * noise)) & Pack.AreEqual(noise, noise);
            }

            Pack<T> place = Pack.Load(at + OwnPlace * plane) - min;
            near.Near(at + Turns * plane, plane, place, out Pack<T> cost);
            Pack<T> root = Pack.SquareRoot(Pack.MaxNative(cost, Pack<T>.Zero));
            place.Store(at + OwnPlace * plane);
            cost.Store(at + OwnCost * plane);
            weight.Store(at + Weight * plane);
            (halfPeriod - deviation * root).Store(at + Reach * plane);
            Pack.MaxNative(weight * distance * (distance - root - root), Pack<T>.Zero).Store(at + OwnGain * plane);
        }
    }

    /// <summary>Takes three paths from one edge of the band to the other.</summary>
    /// <param name="sense">1 for down, and −1 for up.</param>
    /// <param name="entering">What they carry at the first edge, or null at the frame's own.</param>
    /// <param name="leaving">Receives what they carry at the other, unless it is null. It may be the same memory.</param>
    /// <param name="isHeard">Whether to keep what they propose. If not, one row is written over and over, and stays in the cache.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cross(int sense, T* entering, T* leaving, bool isHeard = true)
    {
        int width = (int)_width;
        for (int path = 0; path < Slants; path++)
        {
            // The front stays where it is, and each row of a diagonal meets it one pixel further on.
            int slant = path - 1;
            T* places = _front + (slant < 0 ? Rows : 0);
            T* confidences = places + width + Rows;
            new Span<T>(_front, width + Rows).Fill(T.NaN);
            new Span<T>(_front + width + Rows, width + Rows).Clear();
            if (entering is not null)
            {
                Copy(entering + 2 * path * width, places, width);
                Copy(entering + (2 * path + 1) * width, confidences, width);
            }

            T* heard = _heard + (2 + (sense > 0 ? 0 : Slants) + path) * PlanesOfAPath * _plane;
            for (int k = 0; k < Rows; k++, places += slant, confidences += slant)
            {
                nint row = (sense > 0 ? k : Rows - 1 - k) * _width;
                Step(_pixels + row, isHeard ? heard + row : _heard, places, confidences, width);
            }

            if (leaving is not null)
            {
                Copy(places, leaving + 2 * path * width, width);
                Copy(confidences, leaving + (2 * path + 1) * width, width);
            }
        }
    }

    /// <summary>Takes the two paths along each row. It has to come before the other paths, whose planes it borrows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Along()
    {
        int pixelPlanes = PixelPlanes(_picture.Model);
        T* turned = _heard + 2 * PlanesOfAPath * _plane;
        T* rightward = turned + pixelPlanes * _plane;
        T* leftward = rightward + PlanesOfAPath * _plane;
        for (int plane = 0; plane < pixelPlanes; plane++)
        {
            Transposition.Run(_pixels + plane * _plane, turned + plane * _plane, Rows, _width);
        }

        // The two take turns, as each step has to wait for the one before.
        new Span<T>(_front, 2 * Rows).Fill(T.NaN);
        new Span<T>(_front + 2 * Rows, 2 * Rows).Clear();
        for (nint left = 0, right = (_width - 1) * Rows; right >= 0; left += Rows, right -= Rows)
        {
            Step(turned + left, rightward + left, _front, _front + 2 * Rows, Rows);
            Step(turned + right, leftward + right, _front + Rows, _front + 3 * Rows, Rows);
        }

        for (int plane = 0; plane < 2 * PlanesOfAPath; plane++)
        {
            Transposition.Run(rightward + plane * _plane, _heard + plane * _plane, _width, Rows);
        }
    }

    /// <summary>Gives each pixel the folding whose cost, less the confidence of the paths that agree with it, is least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(int top)
    {
        nint path = PlanesOfAPath * _plane;
        Pack<T> never = Pack.Create(T.PositiveInfinity);
        for (nint at = 0; at < Rows * _width; at += Pack<T>.Count)
        {
            T* heard = _heard + at;
            Pack<T> least = Pack<T>.Zero;
            Pack<T> others = Pack<T>.Zero;
            for (T* each = heard; each < heard + Paths * path; each += path)
            {
                Pack<T> confidence = Pack.Load(each + Confidence * _plane);
                Pack<T> agrees = Pack.AreEqual(Pack.Load(each + Shift * _plane), Pack<T>.Zero);
                least -= confidence & agrees;
                others += Pack.AndNot(confidence, agrees);
            }

            if (Pack.EqualsAll(others, Pack<T>.Zero))
            {
                continue;
            }

            // A proposal is scored only if it could win with every other path behind it.
            Pack<T> best = Pack<T>.Zero;
            for (T* each = heard; each < heard + Paths * path; each += path)
            {
                Pack<T> shift = Pack.Load(each + Shift * _plane);
                Pack<T> score = Pack.ConditionalSelect(Pack.AreEqual(shift, Pack<T>.Zero), never, Pack.Load(each + Extra * _plane));
                if (Pack.LessThanAny(score - others, least))
                {
                    for (T* other = heard; other < heard + Paths * path; other += path)
                    {
                        Pack<T> apart = Pack.Abs(Pack.Load(other + Shift * _plane) - shift);
                        score -= Pack.Load(other + Confidence * _plane) & Pack.LessThan(apart, _sameFolding);
                    }

                    Pack<T> wins = Pack.LessThan(score, least);
                    best = Pack.ConditionalSelect(wins, shift, best);
                    least = Pack.ConditionalSelect(wins, score, least);
                }
            }

            if (!Pack.EqualsAll(best, Pack<T>.Zero))
            {
                Move(top, at, best);
            }
        }
    }

    private static int Padded(int width) => (width + Rows - 1) / Rows * Rows;

    /// <summary>A little longer than its pixels, so that the same pixel of each plane does not fall in one set of the cache.</summary>
    private static int PlaneSize(int width) => Rows * (Padded(width) + 1);

    private static int PixelPlanes(NoiseModel model) => Turns + model.Count;

    /// <summary>The paths along the rows work in the planes of the others, and with many readings need more than those.</summary>
    private static int HeardPlanes(NoiseModel model) =>
        Math.Max(2 * Slants * PlanesOfAPath, PixelPlanes(model) + 2 * PlanesOfAPath) + 2 * PlanesOfAPath;

    private static void Copy(T* from, T* to, int count) => new Span<T>(from, count).CopyTo(new Span<T>(to, count));

    /// <summary>Moves each of some paths on to its next pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Step(T* pixels, T* heard, T* places, T* confidences, nint count)
    {
        nint plane = _plane;

        Pack<T> most = Pack.Create(T.CreateTruncating(Picture<T, TValue>.MostConfidence));
        for (nint x = 0; x < count; x += Pack<T>.Count)
        {
            T* pixel = pixels + x;
            Pack<T> own = Pack.Load(pixel + OwnPlace * plane);
            Pack<T> gain = Pack.Load(pixel + OwnGain * plane);
            Pack<T> from = Pack.Load(places + x);
            Pack<T> confidence = Pack.Load(confidences + x);
            Pack<T> isPixel = Pack.AreEqual(own, own);
            confidence.Store(heard + x + Confidence * plane);
            if (!Pack.LessThanAny(Pack.Load(pixel + Reach * plane), Pack.Abs(from - own)))
            {
                Pack<T>.Zero.Store(heard + x + Shift * plane);
                Pack.ConditionalSelect(isPixel, own, from).Store(places + x);
                Pack.MinNative(confidence + (gain & isPixel), most).Store(confidences + x);
                continue;
            }

            Pack<T> shift = _near.Shortest(_near.Near(pixel + Turns * plane, plane, from, out Pack<T> cost) - own);

            // A path that has not started is NaN, and so is a pixel with no value. Neither differs.
            Pack<T> differs = Pack.LessThanOrEqual(_sameFolding, Pack.Abs(shift));
            Pack<T> extra = (cost - Pack.Load(pixel + OwnCost * plane)) * Pack.Load(pixel + Weight * plane);
            shift &= differs;
            shift.Store(heard + x + Shift * plane);
            extra.Store(heard + x + Extra * plane);

            Pack<T> next = confidence + Pack.ConditionalSelect(differs, -extra, gain);
            Pack<T> givesWay = Pack.LessThan(next, Pack<T>.Zero);
            next = Pack.MinNative(Pack.ConditionalSelect(givesWay, Pack.MinNative(-next, gain), next), most);
            Pack.ConditionalSelect(isPixel, own + Pack.AndNot(shift, givesWay), from).Store(places + x);
            Pack.ConditionalSelect(isPixel, next, confidence).Store(confidences + x);
        }
    }

    /// <summary>Replaces the values of a vector's pixels that have a shift.</summary>
    private void Move(int top, nint at, Pack<T> shifts)
    {
        NoiseModel model = _picture.Model;
        (nint row, nint column) = Math.DivRem(at, _width);
        TValue* values = _picture.Values + (top + row) * _picture.Width + column;
        for (int lane = 0; lane < Pack<T>.Count; lane++)
        {
            if (shifts[lane] != T.Zero)
            {
                double place = Scalars.ToDouble(_pixels[OwnPlace * _plane + at + lane]) + Scalars.ToDouble(shifts[lane]);
                values[lane] = model.Finish<TValue>(model.Min + model.Confine(place));
            }
        }
    }
}
#endif
