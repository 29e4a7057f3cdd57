using System.ComponentModel;
using RobustCrt.Calibrating;

namespace RobustCrt.CompilerServices;

/// <summary>A calibration that generated code holds as numbers. C# 7.3 cannot set the properties of a <see cref="RobustCrt.Calibration"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BakedCalibration
{
    private const int RowsOfAReading = 5;

    private readonly Corrector _corrector;

    /// <param name="min">The declaration's least value.</param>
    /// <param name="max">Its greatest value.</param>
    /// <param name="isWhole">Whether its readings are integers.</param>
    /// <param name="rows">
    /// Five for each reading. The first has its period, full scale, declared offset, direction and offset. The others have the
    /// cosines and the sines of its ripple, and then those of its runout.
    /// </param>
    public BakedCalibration(double min, double max, bool isWhole, params double[][] rows)
    {
        ReadingCalibration Reading(int first) =>
            new()
            {
                Period = rows[first][0],
                FullScale = rows[first][1],
                DeclaredOffset = rows[first][2],
                Direction = (int)rows[first][3],
                Offset = rows[first][4],
                Cosines = rows[first + 1],
                Sines = rows[first + 2],
                RunoutCosines = rows[first + 3],
                RunoutSines = rows[first + 4],
            };

        // The declaration keeps its own Sigma, so nothing reads this one.
        Calibration = new()
        {
            Version = Calibration.CurrentVersion,
            Min = min,
            Max = max,
            Sigma = 1,
            Readings = [.. Enumerable.Range(0, rows.Length / RowsOfAReading).Select(i => Reading(i * RowsOfAReading))],
        };
        _corrector = new Corrector(Calibration, isWhole);
    }

    /// <summary>The corrections, for WithCorrections.</summary>
    public Calibration Calibration { get; }

    /// <summary>Corrects some rows where they are, in columns that lie a stride apart.</summary>
    /// <typeparam name="T">float or double.</typeparam>
    public unsafe void Correct<T>(T[] columns, int stride, int count)
        where T : unmanaged
    {
        fixed (T* first = columns)
        {
            _corrector.Correct(first, stride, count);
        }
    }
}
