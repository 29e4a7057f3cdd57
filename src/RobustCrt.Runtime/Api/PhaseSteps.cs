using System.Runtime.InteropServices;
using RobustCrt.Aids;
using RobustCrt.Engines;

namespace RobustCrt;

/// <summary>
/// Phases from phase-shifted images. Step k of N has the brightness A + B cos 2π(phase + k / N), where B is the amplitude.
/// Other conventions differ by an offset or a direction, which a declaration or a calibration holds.
/// The phases are in turns. To go from images to values under a declaration in any unit, use <see cref="FringeDecoder"/>.
/// </summary>
public static class PhaseSteps
{
    internal const int FewestSteps = 3;

    /// <summary>Finds each pixel's phase, to within 0.00001 turn, and its amplitude. It allocates nothing.</summary>
    /// <param name="images">Three or more, in the order of their steps.</param>
    /// <param name="phases">Receives turns from 0 up to 1; NaN where a brightness is not finite.</param>
    /// <param name="amplitudes">Receives the amplitudes, in the images' unit.</param>
    /// <exception cref="ArgumentException">There are too few images, the lengths differ, or the two results are one array. Nothing has been written.</exception>
    public static void Demodulate(IReadOnlyList<byte[]> images, float[] phases, float[] amplitudes) => Run(images, phases, amplitudes);

    /// <inheritdoc cref="Demodulate(IReadOnlyList{byte[]}, float[], float[])"/>
    [CLSCompliant(false)]
    public static void Demodulate(IReadOnlyList<ushort[]> images, float[] phases, float[] amplitudes) => Run(images, phases, amplitudes);

    /// <inheritdoc cref="Demodulate(IReadOnlyList{byte[]}, float[], float[])"/>
    public static void Demodulate(IReadOnlyList<float[]> images, float[] phases, float[] amplitudes) => Run(images, phases, amplitudes);

    private static unsafe void Run<T>(IReadOnlyList<T[]> images, float[] phases, float[] amplitudes)
        where T : unmanaged
    {
        // What is known of this many pixels stays in the first-level cache.
        const int Block = 1024;
        int steps = RequireSameLengths(images, phases, amplitudes);
        float* room = stackalloc float[2 * Block];
        var exposure = new Exposure(room, room + Block);
        fixed (Column* pinned = Buffers<Column>.Steps(steps))
        fixed (
            float* factors = Buffers<float>.Steps(2 * steps),
                phase = phases,
                amplitude = amplitudes
        )
        {
            using var pins = PinnedArrays.Of(images, ((Span<GCHandle>)Buffers<GCHandle>.Steps(steps)).Slice(0, steps), pinned);
            Demodulator.FindFactors(steps, new Span<float>(factors, 2 * steps));
            var demodulator = new Demodulator(steps, factors, scale: 1, minContrast: 0, saturation: float.PositiveInfinity);
            for (int start = 0, count; start < phases.Length; start += count)
            {
                count = Math.Min(Block, phases.Length - start);
                exposure.Start(count);
                demodulator.Run(pinned, start, count, phases.Length, phase + start, exposure);
                exposure.FindAmplitudes(amplitude + start, count);
            }
        }
    }

    /// <summary>Returns the number of steps.</summary>
    private static int RequireSameLengths<T>(IReadOnlyList<T[]> images, float[] phases, float[] amplitudes)
    {
        if (images is not { Count: >= FewestSteps })
        {
            throw new ArgumentException("A phase needs three images or more.", nameof(images));
        }

        for (int k = 0; k < images.Count; k++)
        {
            if (phases is null || images[k]?.Length != phases.Length || amplitudes?.Length != phases.Length)
            {
                throw new ArgumentException("The images, the phases and the amplitudes must all have the same length.", nameof(images));
            }
        }

        return phases != amplitudes || phases.Length == 0
            ? images.Count
            : throw new ArgumentException("The phases and the amplitudes need an array each.", nameof(amplitudes));
    }
}
