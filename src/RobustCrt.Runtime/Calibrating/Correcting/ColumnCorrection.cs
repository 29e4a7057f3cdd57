using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Calibrating;

/// <summary><see cref="ReadingCalibration.Correct"/> on vectors of floats or doubles.</summary>
internal unsafe struct ColumnCorrection(ReadingCalibration reading)
{
    private readonly double _fullScale = reading.FullScale;
    private readonly int _sign = Math.Sign(reading.FullScale) * reading.Direction;
    private Ripple _ripple = new(reading.Offset, reading.Cosines, reading.Sines);
    private Ripple _runout = new(0, reading.RunoutCosines, reading.RunoutSines);

    /// <summary>Corrects readings where they are.</summary>
    /// <param name="readings">Each is within a few periods of zero.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="discAngles">The disc's angle at each row in turns, padded to whole vectors; or null where there is no runout.</param>
    /// <param name="isWhole">Whether to round the results to whole counts.</param>
    public void Run<T>(T* readings, int count, T* discAngles, bool isWhole)
        where T : unmanaged
    {
        // The last readings fill a vector too, so that no result depends on its place.
        int whole = count - count % Pack<T>.Count;
        RunVectors(readings, whole, discAngles, isWhole);
        if (whole < count)
        {
            T* last = stackalloc T[Pack.MostLanes];
            Conversions.TryCopy(readings + whole, new Span<T>(last, count - whole));
            RunVectors(last, Pack<T>.Count, discAngles is null ? null : discAngles + whole, isWhole);
            Conversions.TryCopy(last, new Span<T>(readings + whole, count - whole));
        }
    }

    [MethodImpl(Pack.HotLoop)]
    private void RunVectors<T>(T* readings, nint count, T* discAngles, bool isWhole)
        where T : unmanaged
    {
        T* ripple = stackalloc T[2 * Ripple.Powers];
        T* runout = stackalloc T[2 * Ripple.Powers];
        _ripple.CopyTo(ripple);
        _runout.CopyTo(runout);
        (int harmonics, int runoutHarmonics) = (_ripple.Harmonics, _runout.Harmonics);
        Pack<T> perTurn = Pack.Splat<T>(1 / _fullScale);
        Pack<T> size = Pack.Splat<T>(Math.Abs(_fullScale));
        Pack<T> sign = Pack.Splat<T>(_sign);
        fixed (T* series = Sines<T>.Series)
        {
            for (nint x = 0; x < count; x += Pack<T>.Count)
            {
                Pack<T> turns = Pack.Wrap(Pack.Load(readings + x) * perTurn);
                Sines<T>.Of(series, turns, out Pack<T> sine, out Pack<T> cosine);
                turns -= Ripple.At(ripple, harmonics, sine, cosine);
                if (discAngles is not null)
                {
                    // A row that lacks either of the first two readings has no angle, and keeps its runout.
                    Pack<T> angle = Pack.Wrap(Pack.Load(discAngles + x));
                    Sines<T>.Of(series, angle, out sine, out cosine);
                    turns -= Ripple.At(runout, runoutHarmonics, sine, cosine) & Pack.AreEqual(angle, angle);
                }

                turns = Pack.Wrap(sign * turns);
                Pack<T> corrected = turns * size + (size & Pack.LessThan(turns, Pack<T>.Zero));
                (isWhole ? Pack.Round(corrected) : corrected).Store(readings + x);
            }
        }
    }
}
