using System.ComponentModel;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Estimating;
using RobustCrt.Frames;
#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
#endif

namespace RobustCrt.CompilerServices;

/// <summary>One call of ReconstructManyNear. For each block of rows: fill the columns, solve them, and read the values.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct GuessColumns<T>
    where T : unmanaged
{
    /// <summary>The length of each column. They all stay in the first-level cache.</summary>
    public const int Rows = 512;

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
        Columns = Scratch<T, GuessColumns<T>>.Get((2 * count + 3) * Rows);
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
        bool solvedAll = false;
        bool solvedAny = false;
#if NET
        if (Vector.IsHardwareAccelerated && model.Spares == 0)
        {
            solvedAll = Columns is float[] singles ? SolveClose(singles, count) : SolveClose((double[])(object)Columns, count);
            solvedAny = true;
        }
#endif
        for (int row = 0; row < count && !solvedAll; row++)
        {
            if (!solvedAny || double.IsNaN(Scalars.ToDouble(Columns[values + row])))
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
    /// <summary><see cref="Sample.TryNear"/> on vectors, with a simpler and stricter test. It says whether every value is sure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe bool SolveClose<TLane>(TLane[] columns, int count)
        where TLane : unmanaged, IFloatingPointIeee754<TLane>
    {
        // Longer readings lose digits unless they are reduced exactly.
        const double LongestTurns = 3;
        static Vector<TLane> Splat(double number) => VectorNear<TLane>.Splat(number);

        NoiseModel model = _guesser.Model;
        int readings = model.Count;
        VectorNear<TLane>.Row* rows = stackalloc VectorNear<TLane>.Row[readings];
        var near = new VectorNear<TLane>(model, rows);
        double variance = 0;
        foreach (NoiseRow row in model.Rows)
        {
            variance = Math.Max(variance, Math.Pow(row.Deviation * model.ShortestPeriod / row.Period, 2));
        }

        (Vector<TLane> min, Vector<TLane> noise, Vector<TLane> period) = (Splat(model.Min), Splat(variance), Splat(model.ShortestPeriod));
        (Vector<TLane> low, Vector<TLane> high) = (new(model.Finish<TLane>(model.Min)), new(model.Finish<TLane>(model.Max)));
        (Vector<TLane> longest, Vector<TLane> half, Vector<TLane> nan) = (Splat(LongestTurns), Splat(0.5), Splat(double.NaN));
        bool isReal = model.IsReal;
        Vector<TLane> allSure = Vector<TLane>.AllBitsSet;
        fixed (TLane* first = columns)
        {
            for (TLane* at = first; at < first + count; at += Vector<TLane>.Count)
            {
                TLane* guesses = at + readings * Rows;
                TLane* turns = guesses + 3 * Rows;
                Vector<TLane> guess = Vector.Load(guesses) - min;
                Vector<TLane> spread = Vector.Load(guesses + Rows);
                Vector<TLane> isSure = Vector.LessThan(Vector.Abs(guess), near.Length + near.Length + period);
                Vector<TLane> furthest = Vector<TLane>.Zero;
                for (int i = 0; i < readings; i++)
                {
                    Vector<TLane> reading = Vector.Load(at + i * Rows);
                    isSure &= Vector.LessThan(Vector.Abs(reading * rows[i].PerFullScale), longest);
                    near.Turns(i, reading).Store(turns + i * Rows);
                    furthest = Vector.MaxNative(furthest, Vector.Abs(VectorNear<TLane>.TurnsPast(rows + i, turns + i * Rows, guess)));
                }

                Vector<TLane> place = near.Near(turns, Rows, guess, out Vector<TLane> cost);
                Vector<TLane> spreads = (place - guess) / spread;
                Vector<TLane> reach = period - period * furthest;
                isSure &= Vector.LessThan((cost + spreads * spreads) * (noise + spread * spread), reach * reach);

                // The search takes what is at the ends of a circle, and an integer that rounding could tip.
                Vector<TLane> value = min + near.OnCircle(place);
                if (!isReal)
                {
                    Vector<TLane> whole = VectorNear<TLane>.Round(value + Splat(model.Half - 0.5));
                    isSure &= Vector.LessThan(Vector.Abs(value + Splat(model.Half - 0.5) - whole), half);
                    value = whole;
                }

                isSure &= Vector.GreaterThanOrEqual(value, low) & Vector.LessThanOrEqual(value, high);
                Vector.ConditionalSelect(isSure, value, nan).Store(guesses + 2 * Rows);
                allSure &= isSure;
            }
        }

        return Vector.EqualsAll(Vector.AsVectorInt32(allSure), Vector<int>.AllBitsSet);
    }
#endif
}
