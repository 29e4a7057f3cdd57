using System.Runtime.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

// This part moves the paths from pixel to pixel.
internal readonly unsafe partial struct Band<T, TValue>
{
    /// <summary>Finds the own folding of each pixel in one row of the frame.</summary>
    [MethodImpl(Pack.HotLoop)]
    private void Load(int row, T* pixels)
    {
        NoiseModel model = _picture.Model;
        (nint plane, nint width, bool hasNoise) = (_plane, _width, _picture.Noise is not null);
        int count = row < _picture.Height ? _picture.Width : 0;
        int first = count == 0 ? 0 : row * _picture.Width;
        Conversions.TryCopy(_picture.Values + first, new Span<T>(pixels + OwnPlace * plane, count));
        new Span<T>(pixels + OwnPlace * plane + count, (int)width - count).Fill(Scalars.FromDouble<T>(double.NaN));
        if (hasNoise)
        {
            Conversions.TryCopy(_picture.Noise + first, new Span<T>(pixels + Weight * plane, count));
        }

        Pack<T> min = Pack.Splat<T>(model.Min);
        Pack<T> distance = Pack.Splat<T>(_picture.Distance);
        Pack<T> halfPeriod = Pack.Splat<T>(model.ShortestPeriod / 2);
        Pack<T> deviation = Pack.Splat<T>(model.WidestDeviation);
        Pack<T> one = Pack.Splat<T>(1);
        T** readings = stackalloc T*[model.Count];
        for (int i = 0; i < model.Count; i++)
        {
            // Vectors read on past the end of a row, which a column does not allow near its own end.
            Column column = _picture.Columns[i].Skip(first);
            readings[i] = pixels + (Turns + i) * plane;
            if (first + width <= _picture.Length)
            {
                readings[i] = column.LendOrCopy(readings[i], count, model.Rows[i].FullScale);
            }
            else
            {
                column.CopyReduced(readings[i], count, model.Rows[i].FullScale);
            }
        }

        for (T* at = pixels; at < pixels + width; at += Pack<T>.Count)
        {
            _near.Turns(readings, (nint)(at - pixels), at + Turns * plane, plane);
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
    [MethodImpl(Pack.HotLoop | MethodImplOptions.NoInlining)]
    private void Cross(int step, T* pixels, T* proposal)
    {
        (nint plane, nint length) = (_plane, FrontLength);
        T* before = Front(0, step);
        T* after = Front(0, step + 1);
        nint path = PlanesOfAPath * plane;
        for (T* end = pixels + _width; pixels < end; pixels += Pack<T>.Count)
        {
            // A diagonal comes from one pixel to the side.
            Step(pixels, proposal, plane, before - 1, after, length);
            Step(pixels, proposal + path, plane, before + 2 * length, after + 2 * length, length);
            Step(pixels, proposal + 2 * path, plane, before + 4 * length + 1, after + 4 * length, length);
            proposal += Pack<T>.Count;
            before += Pack<T>.Count;
            after += Pack<T>.Count;
        }
    }

    /// <summary>Takes the two paths along each row, a square at a time, which is turned so that its rows are lanes.</summary>
    [MethodImpl(Pack.HotLoop | MethodImplOptions.NoInlining)]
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
                Transposition.Run(rightward + plane * Square, Rows, Proposals(0) + plane * _plane + first, _width);
                Transposition.Run(leftward + plane * Square, Rows, Proposals(1) + plane * _plane + last, _width);
            }
        }
    }

    /// <summary>Moves a vector of paths on to their next pixels.</summary>
    /// <param name="pixel">The first of those.</param>
    /// <param name="proposal">Receives what the paths propose.</param>
    /// <param name="plane">The distance between the planes of both.</param>
    /// <param name="before">The places that the paths carry.</param>
    /// <param name="after">Receives those that they carry on.</param>
    /// <param name="length">The distance from the places to their confidences.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step(T* pixel, T* proposal, nint plane, T* before, T* after, nint length)
    {
        Pack<T> own = Pack.Load(pixel + OwnPlace * plane);
        Pack<T> from = Pack.Load(before);
        if (Pack.LessThanAny(Pack.Load(pixel + Reach * plane), Pack.Abs(from - own)))
        {
            Propose(pixel, proposal, plane, before, after, length);
            return;
        }

        Pack<T> confidence = Pack.Load(before + length);
        confidence.Store(proposal + Confidence * plane);
        Pack.ConditionalSelect(Pack.AreEqual(own, own), own, from).Store(after);
        Pack.MinNative(confidence + Pack.Load(pixel + OwnGain * plane), Pack.Create(_mostConfidence)).Store(after + length);
    }

    /// <summary>The same where some of them may come with another folding than the pixel's own.</summary>
    [MethodImpl(Pack.HotLoop | MethodImplOptions.NoInlining)]
    private void Propose(T* pixel, T* proposal, nint plane, T* before, T* after, nint length)
    {
        Pack<T> own = Pack.Load(pixel + OwnPlace * plane);
        Pack<T> gain = Pack.Load(pixel + OwnGain * plane);
        Pack<T> from = Pack.Load(before);
        Pack<T> confidence = Pack.Load(before + length);
        Pack<T> shift = _near.Shortest(_near.Near(pixel + Turns * plane, plane, from, out Pack<T> cost) - own);

        // A path that has not started is NaN, and so is a pixel with no value. Neither differs.
        Pack<T> differs = Pack.LessThanOrEqual(Pack.Create(_sameFolding), Pack.Abs(shift));
        Pack<T> extra = (cost - Pack.Load(pixel + OwnCost * plane)) * Pack.Load(pixel + Weight * plane);
        Pack.ConditionalSelect(differs, -confidence, confidence).Store(proposal + Confidence * plane);
        shift.Store(proposal + Shift * plane);
        extra.Store(proposal + Extra * plane);

        Pack<T> next = confidence + Pack.ConditionalSelect(differs, -extra, gain);
        Pack<T> givesWay = Pack.LessThan(next, Pack<T>.Zero);
        Pack.ConditionalSelect(Pack.AreEqual(own, own), own + Pack.AndNot(shift & differs, givesWay), from).Store(after);
        Pack.MinNative(Pack.ConditionalSelect(givesWay, Pack.MinNative(-next, gain), next), Pack.Create(_mostConfidence))
            .Store(after + length);
    }
}
