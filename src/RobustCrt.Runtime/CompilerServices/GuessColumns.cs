using System.ComponentModel;
using System.Numerics;
using RobustCrt.Aids;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.CompilerServices;

/// <summary>One call of ReconstructManyNear. For each block of rows: fill the columns, solve them, and read the values.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly unsafe struct GuessColumns<T>
    where T : unmanaged
{
    /// <summary>The length of each column. The columns all stay in the first-level cache, and fall in different sets of it because this is no power of two.</summary>
    public const int Rows = 33 * 16;

    /// <summary>A float holds this, and no smaller spread chooses otherwise.</summary>
    private const double LeastSpread = 1e-30;

    private readonly Guesser _guesser;

    /// <param name="guesser">The declaration.</param>
    /// <param name="spread">What the column of spreads starts with.</param>
    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public GuessColumns(Guesser guesser, double spread)
    {
        Sample.RequirePositive(spread, nameof(spread));
        int count = guesser.Model.Count;
        _guesser = guesser;
        Columns = Buffers<T>.GuessColumns((count + 3) * Rows);
        T each = Scalars.FromDouble<T>(Math.Max(spread, LeastSpread));
        for (int row = 0; row < Rows; row++)
        {
            Columns[(count + 1) * Rows + row] = each;
        }
    }

    /// <summary>The readings' columns, then the guesses, the spreads and the values. It is this thread's until its next call.</summary>
    public T[] Columns { get; }

    /// <summary>Finds the values of the first rows.</summary>
    public void Solve(int count)
    {
        NoiseModel model = _guesser.Model;
        int guesses = model.Count * Rows;
        int values = guesses + 2 * Rows;
        bool isTried = Vector.IsHardwareAccelerated && model.Spares == 0;
        fixed (T* columns = Columns)
        {
            if (isTried && CloseGuesses.Solve(model, columns, Rows, count))
            {
                return;
            }
        }

        for (int row = 0; row < count; row++)
        {
            if (!isTried || double.IsNaN(Scalars.ToDouble(Columns[values + row])))
            {
                double[] readings = Estimator.Readings;
                for (int i = 0; i < model.Count; i++)
                {
                    readings[i] = Scalars.ToDouble(Columns[i * Rows + row]);
                }

                Columns[values + row] = model.Finish<T>(
                    _guesser.Near(Scalars.ToDouble(Columns[guesses + row]), Scalars.ToDouble(Columns[guesses + Rows + row]))
                );
            }
        }
    }

#if NET
    /// <summary>Copies the first values, in the type of an integer declaration.</summary>
    public void CopyWholeValues<TValue>(Span<TValue> values)
        where TValue : struct
    {
        fixed (T* found = Columns.AsSpan((_guesser.Model.Count + 2) * Rows, values.Length))
        {
            Conversions.TryCopy(found, values);
        }
    }
#endif
}
