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
    /// <summary>The length of each column. They all stay in the first-level cache, and as it is no power of two, in different sets of it.</summary>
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
        static Pack<TLane> Splat(double number) => VectorNear<TLane>.Splat(number);

        NoiseModel model = _guesser.Model;
        int readings = model.Count;
        VectorNear<TLane>.Row* rows = stackalloc VectorNear<TLane>.Row[readings];
        var near = new VectorNear<TLane>(model, rows);
        double variance = model.WidestDeviation * model.WidestDeviation;

        (Pack<TLane> min, Pack<TLane> noise, Pack<TLane> period) = (Splat(model.Min), Splat(variance), Splat(model.ShortestPeriod));
        (Pack<TLane> low, Pack<TLane> high) = (Pack.Create(model.Finish<TLane>(model.Min)), Pack.Create(model.Finish<TLane>(model.Max)));
        (Pack<TLane> longest, Pack<TLane> half, Pack<TLane> nan) = (Splat(LongestTurns), Splat(0.5), Splat(double.NaN));
        Pack<TLane> tip = Splat(model.Half - 0.5);
        bool isReal = model.IsReal;
        bool isAllSure = true;
        fixed (TLane* first = columns)
        {
            for (TLane* at = first; at < first + count; at += Pack<TLane>.Count)
            {
                TLane* guesses = at + readings * Rows;
                TLane* turns = guesses + 3 * Rows;
                Pack<TLane> guess = Pack.Load(guesses) - min;
                Pack<TLane> spread = Pack.Load(guesses + Rows);
                Pack<TLane> isSure = Pack.LessThan(Pack.Abs(guess), near.Length + near.Length + period);
                Pack<TLane> furthest = Pack<TLane>.Zero;
                for (int i = 0; i < readings; i++)
                {
                    Pack<TLane> reading = Pack.Load(at + i * Rows);
                    isSure &= Pack.LessThan(Pack.Abs(reading * rows[i].PerFullScale), longest);
                    near.Turns(i, reading).Store(turns + i * Rows);
                    furthest = Pack.MaxNative(furthest, Pack.Abs(VectorNear<TLane>.TurnsPast(rows + i, turns + i * Rows, guess)));
                }

                Pack<TLane> place = near.Near(turns, Rows, guess, out Pack<TLane> cost);
                Pack<TLane> apart = place - guess;
                Pack<TLane> square = spread * spread;
                Pack<TLane> reach = period - period * furthest;
                isSure &= Pack.LessThan((cost * square + apart * apart) * (noise + square), reach * reach * square);

                // The search takes what is at the ends of a circle, and an integer that rounding could tip.
                Pack<TLane> value = min + near.OnCircle(place);
                if (!isReal)
                {
                    Pack<TLane> whole = Pack.Round(value + tip);
                    isSure &= Pack.LessThan(Pack.Abs(value + tip - whole), half);
                    value = whole;
                }

                isSure &= Pack.LessThanOrEqual(low, value) & Pack.LessThanOrEqual(value, high);
                value = Pack.ConditionalSelect(isSure, value, nan);
                value.Store(guesses + 2 * Rows);
                isAllSure &= Pack.EqualsAll(value, value);
            }
        }

        return isAllSure;
    }
#endif
}
