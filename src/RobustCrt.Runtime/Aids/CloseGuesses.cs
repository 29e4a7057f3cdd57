#if NET
using RobustCrt.Engines;
using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary><see cref="Sample.TryNear"/> on vectors, with a simpler and stricter test: any other folding has a reading half a period from the guess.</summary>
internal static unsafe class CloseGuesses
{
    /// <summary>Longer readings lose digits unless they are reduced exactly. It bounds the root of their summed squares, for each.</summary>
    private const double LongestTurns = 2;

    /// <summary>The two terms of a cost nearly cancel, and this is more than a float's rounding of the first.</summary>
    private const double RoundingHeadroom = 1 + 1e-5;

    /// <summary>Says whether every value is sure. Any other is NaN.</summary>
    /// <param name="model">The declaration.</param>
    /// <param name="columns">The readings, the guesses, the spreads and the values.</param>
    /// <param name="stride">The length of each, in whole vectors.</param>
    /// <param name="count">The rows to solve.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Solve<T>(NoiseModel model, T[] columns, int stride, int count)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        VectorNear<T>.Row* rows = stackalloc VectorNear<T>.Row[model.Count];
        var near = new VectorNear<T>(model, rows);
        fixed (
            T* readings = columns,
                places = Scratch<T, VectorNear<T>>.Get(2 * stride)
        )
        {
            Round(model, rows, readings, places, stride, count);
            return Test(model, near, readings + model.Count * stride, places, stride, count);
        }
    }

    /// <summary>Finds how far the nearest foldings lie from the guesses, and in the next column their costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Round<T>(NoiseModel model, VectorNear<T>.Row* rows, T* readings, T* results, nint stride, nint count)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        VectorNear<T>.Row* end = rows + model.Count;
        T* guesses = readings + model.Count * stride;
        Pack<T> min = VectorNear<T>.Splat(model.Min);
        Pack<T> variance = VectorNear<T>.Splat(1 / model.TotalWeight);
        Pack<T> headroom = VectorNear<T>.Splat(RoundingHeadroom);
        Pack<T> longest = VectorNear<T>.Splat(LongestTurns * LongestTurns * model.Count);
        Pack<T> nan = VectorNear<T>.Splat(double.NaN);
        for (nint x = 0; x < count; x += Pack<T>.Count)
        {
            Pack<T> guess = Pack.Load(guesses + x) - min;
            Pack<T> length = Pack<T>.Zero;
            Pack<T> pull = Pack<T>.Zero;
            Pack<T> squares = Pack<T>.Zero;
            T* reading = readings + x;
            for (VectorNear<T>.Row* row = rows; row < end; row++, reading += stride)
            {
                Pack<T> turns = VectorNear<T>.RawTurns(row, reading);
                Pack<T> offset = VectorNear<T>.Offset(row, turns, guess);
                Pack<T> weighted = offset * Pack.Create(row->Weight);
                length = Pack.MultiplyAddEstimate(turns, turns, length);
                pull += weighted;
                squares = Pack.MultiplyAddEstimate(weighted, offset, squares);
            }

            Pack<T> shift = pull * variance;
            shift.Store(results + x);
            Pack.ConditionalSelect(Pack.LessThan(length, longest), squares * headroom - shift * pull, nan).Store(results + stride + x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Test<T>(NoiseModel model, in VectorNear<T> near, T* guesses, T* shifts, nint stride, nint count)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Pack<T> min = VectorNear<T>.Splat(model.Min);
        Pack<T> variance = VectorNear<T>.Splat(model.WidestDeviation * model.WidestDeviation);
        Pack<T> reach = VectorNear<T>.Splat(model.ShortestPeriod * model.ShortestPeriod / 4);
        Pack<T> low = Pack.Create(model.Finish<T>(model.Min));
        Pack<T> high = Pack.Create(model.Finish<T>(model.Max));
        Pack<T> half = VectorNear<T>.Splat(0.5);
        Pack<T> tip = VectorNear<T>.Splat(model.Half - 0.5);
        Pack<T> nan = VectorNear<T>.Splat(double.NaN);
        Pack<T> total = Pack<T>.Zero;
        Pack<T> totalWeight = VectorNear<T>.Splat(model.TotalWeight);
        (bool isReal, bool isCircle) = (model.IsReal, model.IsCircle);
        for (nint x = 0; x < count; x += Pack<T>.Count)
        {
            Pack<T> spread = Pack.Load(guesses + stride + x);
            Pack<T> shift = Pack.Load(shifts + x);
            Pack<T> square = spread * spread;
            Pack<T> misfit = Pack.Load(shifts + stride + x);
            Pack<T> place = Pack.Load(guesses + x) - min + shift;
            if (!isCircle)
            {
                Pack<T> inRange = Pack.MinNative(Pack.MaxNative(place, Pack<T>.Zero), near.Length);
                Pack<T> beyond = place - inRange;
                misfit = Pack.MultiplyAddEstimate(beyond * totalWeight, beyond, misfit);
                shift -= beyond;
                place = inRange;
            }

            Pack<T> cost = Pack.MultiplyAddEstimate(misfit, square, shift * shift);
            Pack<T> value = min + (isCircle ? near.OnCircle(place) : place);

            // The search takes an integer that rounding could tip, and what is at the ends of a circle.
            if (!isReal)
            {
                Pack<T> whole = Pack.Round(value + tip);
                value = Pack.ConditionalSelect(Pack.LessThan(Pack.Abs(value + tip - whole), half), whole, nan);
            }

            value = Pack.ConditionalSelect(
                Pack.LessThan(cost * (variance + square), reach * square)
                    & Pack.LessThanOrEqual(low, value)
                    & Pack.LessThanOrEqual(value, high),
                value,
                nan
            );
            value.Store(guesses + 2 * stride + x);
            total += value;
        }

        return BitOperations.PopCount(Pack.Bits(Pack.AreEqual(total, total))) == Pack<T>.Count;
    }
}
#endif
