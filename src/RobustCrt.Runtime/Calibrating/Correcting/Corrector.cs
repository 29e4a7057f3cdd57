using System.Numerics;
using RobustCrt.Engines;

namespace RobustCrt.Calibrating;

/// <summary>Applies a calibration for a decoder, to one sample or to a block of rows.</summary>
/// <param name="calibration">It is in the decoder's units.</param>
/// <param name="isWhole">Whether the decoder takes whole counts.</param>
internal sealed unsafe class Corrector(Calibration calibration, bool isWhole)
{
    /// <summary>The most rows in a block. Eight columns of this many doubles stay in the first or second-level cache.</summary>
    public const int BlockRows = 1024;

    private readonly ColumnCorrection[] _columns = [.. calibration.Readings.Select(reading => new ColumnCorrection(reading))];

    public Calibration Calibration => calibration;

    /// <summary>The corrected readings, which are this thread's until its next call.</summary>
    /// <param name="readings">The raw readings.</param>
    /// <param name="missing">A bit for each reading that is not there.</param>
    public ReadOnlySpan<TReading> Correct<TReading>(ReadOnlySpan<TReading> readings, long missing)
        where TReading : struct
    {
        Span<double> sample = stackalloc double[readings.Length];
        for (int i = 0; i < readings.Length; i++)
        {
            double reading = isWhole ? Scalars.ToLong(readings[i]) % calibration.Counts(i) : Scalars.ToDouble(readings[i]);
            sample[i] = (missing >> i & 1) == 0 ? reading : double.NaN;
        }

        calibration.CorrectInPlace(sample);
        Span<TReading> row = Buffers<TReading>.CorrectedSample(readings.Length);
        for (int i = 0; i < readings.Length; i++)
        {
            row[i] = isWhole ? Scalars.FromLong<TReading>(calibration.WholeCount(i, sample[i])) : Scalars.FromDouble<TReading>(sample[i]);
        }

        return row.Slice(0, readings.Length);
    }

    /// <summary>Corrects rows where they are, in columns that lie a stride apart.</summary>
    public void Correct<T>(T* columns, nint stride, int count)
        where T : unmanaged
    {
        for (int done = 0; done < count; done += BlockRows)
        {
            CorrectBlock(columns + done, stride, Math.Min(BlockRows, count - done));
        }
    }

    private void CorrectBlock<T>(T* block, nint stride, int count)
        where T : unmanaged
    {
        if (!Vector.IsHardwareAccelerated)
        {
            CorrectEachRow(block, stride, count);
            return;
        }

        T* angles = stackalloc T[calibration.HasRunout ? BlockRows : 0];
        if (calibration.HasRunout)
        {
            FindDiscAngles(block, block + stride, angles, count);
        }

        for (int i = 0; i < _columns.Length; i++)
        {
            _columns[i].Run(block + i * stride, count, calibration.HasRunout ? angles : null, isWhole);
        }
    }

    /// <summary>The angle is linear in the two readings, so each has one factor.</summary>
    private void FindDiscAngles<T>(T* first, T* second, T* angles, int count)
        where T : unmanaged
    {
        (double ofFirst, double ofSecond) = (calibration.DiscAngle(1, 0), calibration.DiscAngle(0, 1));
        int row = 0;
        for (; row <= count - Pack<T>.Count; row += Pack<T>.Count)
        {
            (Pack.Load(first + row) * Pack.Splat<T>(ofFirst) + Pack.Load(second + row) * Pack.Splat<T>(ofSecond)).Store(angles + row);
        }

        for (; row < count; row++)
        {
            angles[row] = Scalars.FromDouble<T>(Scalars.ToDouble(first[row]) * ofFirst + Scalars.ToDouble(second[row]) * ofSecond);
        }
    }

    private void CorrectEachRow<T>(T* block, nint stride, int count)
        where T : unmanaged
    {
        Span<double> sample = stackalloc double[_columns.Length];
        for (int row = 0; row < count; row++)
        {
            for (int i = 0; i < sample.Length; i++)
            {
                sample[i] = Scalars.ToDouble(block[i * stride + row]);
            }

            calibration.CorrectInPlace(sample);
            for (int i = 0; i < sample.Length; i++)
            {
                block[i * stride + row] = Scalars.FromDouble<T>(isWhole ? Math.Round(sample[i]) : sample[i]);
            }
        }
    }
}
