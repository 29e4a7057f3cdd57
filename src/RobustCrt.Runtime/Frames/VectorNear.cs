#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Declarations;
using RobustCrt.Estimating;

namespace RobustCrt.Frames;

/// <summary><see cref="Sample.Near"/> on vectors, for readings that are all there.</summary>
internal readonly unsafe struct VectorNear<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Row* _rows;
    private readonly Row* _end;
    private readonly Vector<T> _totalWeight;
    private readonly Vector<T> _variance;
    private readonly Vector<T> _perLength;

    /// <param name="model">The declaration.</param>
    /// <param name="rows">Room for each reading.</param>
    public VectorNear(NoiseModel model, Row* rows)
    {
        _rows = rows;
        _end = rows + model.Count;
        _totalWeight = Splat(model.TotalWeight);
        _variance = Splat(1 / model.TotalWeight);
        _perLength = Splat(1 / model.Length);
        Length = Splat(model.Length);
        IsCircle = model.IsCircle;
        for (int i = 0; i < model.Count; i++)
        {
            NoiseRow row = model.Rows[i];
            Vector<T> zero = Splat(-RealChannel.Wrap(row.Offset / row.FullScale + model.Min / row.Period));
            rows[i] = new Row(Splat(row.Period), Splat(-1 / row.Period), Splat(row.Weight), Splat(1 / row.FullScale), zero);
        }
    }

    public Vector<T> Length { get; }

    public bool IsCircle { get; }

    public static Vector<T> Splat(double number) => new(T.CreateTruncating(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> MultiplyAdd(Vector<T> a, Vector<T> b, Vector<T> c) =>
        typeof(T) == typeof(float)
            ? Vector.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
            : Vector.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();

    /// <summary>A raw reading as turns from those at Min, within a half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Turns(int i, Vector<T> reading)
    {
        Vector<T> turns = MultiplyAdd(reading, _rows[i].PerFullScale, _rows[i].Zero);
        return turns - Round(turns);
    }

    /// <summary>How far a reading is from some place's, within half a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> TurnsPast(Row* row, T* turns, Vector<T> from)
    {
        Vector<T> apart = MultiplyAdd(from, row->MinusFrequency, Vector.Load(turns));
        return apart - Round(apart);
    }

    /// <summary>A place that is less than a lap outside a circle's first, within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> OnCircle(Vector<T> place) =>
        IsCircle ? place + (Length & Vector.LessThan(place, Vector<T>.Zero)) - (Length & Vector.GreaterThanOrEqual(place, Length)) : place;

    /// <summary>A difference of places, the short way round a circle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Shortest(Vector<T> apart) => IsCircle ? apart - Length * Round(apart * _perLength) : apart;

    /// <summary>The place of the folding that is nearest to another place. On a circle it may lie outside the first lap.</summary>
    /// <param name="turns">The first reading's turns.</param>
    /// <param name="stride">The distance to each next reading's.</param>
    /// <param name="from">What to round to.</param>
    /// <param name="cost">Receives the folding's χ².</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Near(T* turns, nint stride, Vector<T> from, out Vector<T> cost)
    {
        // Offsets are taken from the first reading's, so that the two large terms of the cost do not cancel.
        Vector<T> first = Offset(_rows, turns, from);
        Vector<T> pull = Vector<T>.Zero;
        Vector<T> squares = Vector<T>.Zero;
        for (Row* row = _rows + 1; row < _end; row++)
        {
            turns += stride;
            Vector<T> offset = Offset(row, turns, from) - first;
            Vector<T> weighted = offset * row->Weight;
            pull += weighted;
            squares = MultiplyAdd(weighted, offset, squares);
        }

        Vector<T> shift = pull * _variance;
        Vector<T> mean = from + (first + shift);
        cost = squares - shift * pull;
        if (IsCircle)
        {
            return mean;
        }

        // The offsets are added again, so that the rounding of a large mean does not look like lying past an end.
        Vector<T> beyond = Vector.MaxNative(Vector.MaxNative(-mean, from - Length + (first + shift)), Vector<T>.Zero);
        cost = MultiplyAdd(beyond * _totalWeight, beyond, cost);
        return Vector.ConditionalSelect(
            Vector.GreaterThan(mean, Length),
            Length,
            Vector.AndNot(mean, Vector.LessThan(mean, Vector<T>.Zero))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Offset(Row* row, T* turns, Vector<T> from) => TurnsPast(row, turns, from) * row->Period;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Round(Vector<T> x) =>
        typeof(T) == typeof(float) ? Vector.Round(x.As<T, float>()).As<float, T>() : Vector.Round(x.As<T, double>()).As<double, T>();

    /// <summary>One reading's constants, in every lane.</summary>
    public readonly record struct Row(Vector<T> Period, Vector<T> MinusFrequency, Vector<T> Weight, Vector<T> PerFullScale, Vector<T> Zero);
}
#endif
