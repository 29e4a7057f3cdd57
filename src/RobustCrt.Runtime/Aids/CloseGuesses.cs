using System.Runtime.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary><see cref="Sample.TryNear"/> on vectors, with a simpler and stricter test: any other folding has a reading half a period from the guess.</summary>
internal static unsafe class CloseGuesses
{
    /// <summary>Finds the value of each row whose guess leaves no doubt, and gives the others NaN. It returns whether there are no others.</summary>
    /// <param name="model">The declaration.</param>
    /// <param name="columns">The readings, the guesses, the spreads and the values.</param>
    /// <param name="stride">The length of each column, in whole vectors.</param>
    /// <param name="count">The rows to solve.</param>
    [MethodImpl(Pack.HotLoop)]
    public static bool Solve<T>(NoiseModel model, T* columns, nint stride, int count)
        where T : unmanaged
    {
        VectorNear<T>.Row* rows = stackalloc VectorNear<T>.Row[model.Count];
        T** readings = stackalloc T*[model.Count];
        for (int i = 0; i < model.Count; i++)
        {
            readings[i] = columns + i * stride;
            Column.Of(readings[i]).CopyReduced(readings[i], count, model.Rows[i].FullScale);
        }

        var near = new VectorNear<T>(model, rows);
        T* guesses = columns + model.Count * stride;
        T* costs = stackalloc T[(int)stride];
        Round(model, near, readings, guesses, guesses + 2 * stride, costs, count);
        return Test(model, near, guesses, costs, stride, count);
    }

    /// <summary>Finds the place and the cost of the folding that is nearest to each guess.</summary>
    [MethodImpl(Pack.HotLoop)]
    private static void Round<T>(NoiseModel model, VectorNear<T> near, T** readings, T* guesses, T* places, T* costs, nint count)
        where T : unmanaged
    {
        T* turns = stackalloc T[model.Count * Pack.MostLanes];
        Pack<T> min = Pack.Splat<T>(model.Min);
        for (nint x = 0; x < count; x += Pack<T>.Count)
        {
            near.Turns(readings, x, turns, Pack.MostLanes);
            near.Near(turns, Pack.MostLanes, Pack.Load(guesses + x) - min, out Pack<T> cost).Store(places + x);
            cost.Store(costs + x);
        }
    }

    /// <summary>Replaces each place with its value, or with NaN if another folding could cost less.</summary>
    [MethodImpl(Pack.HotLoop)]
    private static bool Test<T>(NoiseModel model, VectorNear<T> near, T* guesses, T* costs, nint stride, nint count)
        where T : unmanaged
    {
        Pack<T> min = Pack.Splat<T>(model.Min);
        Pack<T> variance = Pack.Splat<T>(model.WidestDeviation * model.WidestDeviation);
        Pack<T> reach = Pack.Splat<T>(model.ShortestPeriod * model.ShortestPeriod / 4);
        Pack<T> low = Pack.Create(model.Finish<T>(model.Min));
        Pack<T> high = Pack.Create(model.Finish<T>(model.Max));
        Pack<T> half = Pack.Splat<T>(0.5);
        Pack<T> tip = Pack.Splat<T>(model.Half - 0.5);
        Pack<T> nan = Pack.Splat<T>(double.NaN);
        Pack<T> areSure = Pack.AreEqual(half, half);
        (bool isReal, bool isCircle) = (model.IsReal, model.IsCircle);
        for (nint x = 0; x < count; x += Pack<T>.Count)
        {
            Pack<T> spread = Pack.Load(guesses + stride + x);
            Pack<T> square = spread * spread;
            Pack<T> place = Pack.Load(guesses + 2 * stride + x);
            Pack<T> shift = place - (Pack.Load(guesses + x) - min);

            // The cost with the guess's share, times the square of the spread so that nothing is divided.
            Pack<T> cost = Pack.MultiplyAddEstimate(Pack.Load(costs + x), square, shift * shift);
            Pack<T> value = min + (isCircle ? near.OnCircle(place) : place);
            Pack<T> isSure = Pack.LessThan(cost * (variance + square), reach * square);

            // The search takes any integer that rounding could tip, and any value at the ends of a circle.
            if (!isReal)
            {
                Pack<T> whole = Pack.Round(value + tip);
                isSure &= Pack.LessThan(Pack.Abs(value + tip - whole), half);
                value = whole;
            }

            isSure &= Pack.LessThanOrEqual(low, value) & Pack.LessThanOrEqual(value, high);
            Pack.ConditionalSelect(isSure, value, nan).Store(guesses + 2 * stride + x);
            areSure &= isSure;
        }

        return !Pack.IsAnyNegative(Pack.AreEqual(areSure, Pack<T>.Zero));
    }
}
