#if NET
using RobustCrt.Declarations;
using System.Numerics;
using RobustCrt.Calibrating;
using RobustCrt.Engines;

namespace RobustCrt;

public sealed partial class Calibration
{
    /// <summary>Corrects a column of readings.</summary>
    /// <param name="index">Which of the readings they are.</param>
    /// <param name="readings">As the instrument gave them.</param>
    /// <param name="corrected">Receives the results. It may be the readings themselves.</param>
    /// <exception cref="ArgumentException">The lengths differ, or the spans overlap in part. Nothing has been written.</exception>
    public unsafe void Correct(int index, ReadOnlySpan<float> readings, Span<float> corrected)
    {
        RequireMatch(readings, corrected);
        ReadingCalibration own = Alone(index);
        if (Vector.IsHardwareAccelerated && own.Cosines.Count <= Limits.RippleHarmonics)
        {
            fixed (
                float* source = readings,
                    target = corrected
            )
            {
                Column.Of(source).CopyReduced(target, readings.Length, own.FullScale);
                new ColumnCorrection(own).Run(target, readings.Length, discAngles: null, isWhole: false);
            }

            return;
        }

        for (int k = 0; k < readings.Length; k++)
        {
            corrected[k] = (float)own.Correct(readings[k]);
        }
    }

    /// <inheritdoc cref="Correct(int, ReadOnlySpan{float}, Span{float})"/>
    public void Correct(int index, ReadOnlySpan<double> readings, Span<double> corrected)
    {
        RequireMatch(readings, corrected);
        for (int k = 0; k < readings.Length; k++)
        {
            corrected[k] = Correct(index, readings[k]);
        }
    }

    /// <inheritdoc cref="Correct(int, ReadOnlySpan{float}, Span{float})"/>
    public void Correct(int index, ReadOnlySpan<int> readings, Span<int> corrected)
    {
        RequireMatch(readings, corrected);
        for (int k = 0; k < readings.Length; k++)
        {
            corrected[k] = Correct(index, readings[k]);
        }
    }

    private static void RequireMatch<T>(ReadOnlySpan<T> readings, Span<T> corrected)
    {
        if (readings.Length != corrected.Length || (readings.Overlaps(corrected, out int shift) && shift != 0))
        {
            throw new ArgumentException(
                "The results need a span of the same length: the readings' own, or one apart from it.",
                nameof(corrected)
            );
        }
    }
}
#endif
