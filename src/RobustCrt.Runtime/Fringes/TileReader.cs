using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>Which pixels have no readings.</summary>
/// <param name="MinAmplitude">A pixel is masked where an amplitude is below this.</param>
/// <param name="MinContrast">A pixel is masked where an amplitude over the mean brightness is below this.</param>
/// <param name="Saturation">The brightness from which a pixel is saturated, or null for the most that its type holds.</param>
/// <param name="MasksSaturated">Whether a saturated pixel is masked.</param>
internal readonly record struct MaskRules(float MinAmplitude, float MinContrast, float? Saturation, bool MasksSaturated);

/// <summary>Turns images into raw readings a tile at a time, while the tile is in the cache. Threads can share it.</summary>
internal sealed unsafe class TileReader
{
    /// <summary>The images, readings and working memory of this many pixels stay in the second-level cache.</summary>
    public const int TilePixels = 8192;

    /// <summary>An amplitude of 0 has no phase, so anything below this is masked whatever the limit.</summary>
    private const float LeastAmplitude = 1e-30f;

    private readonly int[] _steps;
    private readonly double[] _fullScales;
    private readonly float[] _factors;
    private readonly int _length;

    /// <param name="steps">The images of each reading. A single one is the reading itself.</param>
    /// <param name="fullScales">The full scale of each reading.</param>
    /// <param name="length">The pixels in an image.</param>
    public TileReader(int[] steps, double[] fullScales, int length)
    {
        _steps = steps;
        _fullScales = fullScales;
        _length = length;
        _factors = new float[2 * steps.Sum()];
        for (int i = 0, first = 0; i < steps.Length; first += steps[i++])
        {
            Demodulator.FindFactors(steps[i], ((Span<float>)_factors).Slice(2 * first, 2 * steps[i]));
        }
    }

    public bool HasPhases => _factors.Length > 2 * _steps.Length;

    /// <summary>Reads up to one tile, and returns how many of its pixels are saturated.</summary>
    /// <param name="images">Every image.</param>
    /// <param name="start">The first pixel.</param>
    /// <param name="count">The number of pixels.</param>
    /// <param name="rules">Which pixels to mask.</param>
    /// <param name="readings">Receives the first reading of each pixel, or NaN where it is masked.</param>
    /// <param name="stride">The distance from there to each next reading.</param>
    /// <param name="amplitudes">Receives each pixel's least amplitude, which is infinite if no reading has steps.</param>
    public int Read<T>(Column* images, int start, int count, MaskRules rules, T* readings, nint stride, float* amplitudes)
        where T : unmanaged
    {
        fixed (float* memory = Buffers<float>.Tile(3 * TilePixels + Pack.MostLanes))
        {
            float* room = Pack.Aligned(memory);
            var exposure = new Exposure(room, room + TilePixels);
            exposure.Start(count);
            for (int i = 0, first = 0; i < _steps.Length; first += _steps[i++])
            {
                T* column = readings + i * stride;
                if (_steps[i] == 1)
                {
                    images[first].Skip(start).CopyReduced(column, count, _fullScales[i]);
                    continue;
                }

                float* phases = typeof(T) == typeof(float) ? (float*)column : room + 2 * TilePixels;
                Demodulate(i, first, images + first, start, count, rules, phases, exposure);
                Column.Of(phases).CopyUnlessSame(column, count);
            }

            exposure.FindAmplitudes(amplitudes, count);
            (int saturated, bool isAnyMasked) = exposure.FindMasks(
                amplitudes,
                Math.Max(rules.MinAmplitude, LeastAmplitude),
                rules.MasksSaturated,
                count
            );
            T* masks = (T*)(typeof(T) == typeof(float) ? room : room + TilePixels);
            Column.Of(room).CopyUnlessSame(masks, count);
            for (int i = 0; i < _steps.Length && isAnyMasked; i++)
            {
                Maps.Mask(readings + i * stride, masks, count);
            }

            return saturated;
        }
    }

    private static float Ceiling(TypeCode type) =>
        type switch
        {
            TypeCode.Byte => byte.MaxValue,
            TypeCode.UInt16 => ushort.MaxValue,
            _ => float.PositiveInfinity,
        };

    private void Demodulate(int reading, int first, Column* images, int start, int count, MaskRules rules, float* phases, Exposure exposure)
    {
        int steps = _steps[reading];
        bool areAlike = images[0].Type != TypeCode.Double;
        for (int k = 1; k < steps; k++)
        {
            areAlike &= images[k].Type == images[0].Type;
        }

        fixed (float* factors = &_factors[2 * first])
        {
            float saturation = rules.Saturation ?? (areAlike ? Ceiling(images[0].Type) : float.PositiveInfinity);
            var demodulator = new Demodulator(steps, factors, (float)Math.Abs(_fullScales[reading]), rules.MinContrast, saturation);
            if (areAlike)
            {
                demodulator.Run(images, start, count, _length + ImageSet.Padding, phases, exposure);
                return;
            }

            // Doubles, and steps of several types, become floats first.
            Column* converted = stackalloc Column[steps];
            fixed (float* floats = Buffers<float>.Steps(steps * TilePixels))
            {
                Column.InBlock(floats, TilePixels, new Span<Column>(converted, steps));
                for (int k = 0; k < steps; k++)
                {
                    images[k].Skip(start).TryCopyTo(new Span<float>(converted[k].First, count));
                }

                demodulator.Run(converted, start: 0, count, TilePixels, phases, exposure);
            }
        }
    }
}
