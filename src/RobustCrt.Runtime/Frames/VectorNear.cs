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
    public readonly Pack<T> Length;
    private readonly bool _isCircle;
    private readonly Row* _rows;
    private readonly Row* _end;
    private readonly Pack<T> _totalWeight;
    private readonly Pack<T> _variance;
    private readonly Pack<T> _perLength;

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
        _isCircle = model.IsCircle;
        for (int i = 0; i < model.Count; i++)
        {
            rows[i] = new Row(model.Rows[i], model.Min);
        }
    }

    public static Pack<T> Splat(double number) => Pack.Create(T.CreateTruncating(number));

    /// <summary>A raw reading as turns from those at Min, within a half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> Turns(int i, Pack<T> reading)
    {
        Pack<T> turns = Pack.MultiplyAddEstimate(reading, _rows[i].PerFullScale, _rows[i].Zero);
        return turns - Pack.Round(turns);
    }

    /// <summary>How far a reading is from some place's, within half a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> TurnsPast(Row* row, T* turns, Pack<T> from)
    {
        Pack<T> apart = Pack.MultiplyAddEstimate(from, row->MinusFrequency, Pack.Load(turns));
        return apart - Pack.Round(apart);
    }

    /// <summary>A place that is less than a lap outside a circle's first, within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> OnCircle(Pack<T> place) =>
        _isCircle ? place + (Length & Pack.LessThan(place, Pack<T>.Zero)) - (Length & Pack.LessThanOrEqual(Length, place)) : place;

    /// <summary>A difference of places, the short way round a circle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> Shortest(Pack<T> apart) => _isCircle ? apart - Length * Pack.Round(apart * _perLength) : apart;

    /// <summary>The place of the folding that is nearest to another place. On a circle it may lie outside the first lap.</summary>
    /// <param name="turns">The first reading's turns.</param>
    /// <param name="stride">The distance to each next reading's.</param>
    /// <param name="from">What to round to.</param>
    /// <param name="cost">Receives the folding's χ².</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> Near(T* turns, nint stride, Pack<T> from, out Pack<T> cost)
    {
        // Offsets are taken from the first reading's, so that the two large terms of the cost do not cancel.
        Pack<T> first = Offset(_rows, turns, from);
        Pack<T> pull = Pack<T>.Zero;
        Pack<T> squares = Pack<T>.Zero;
        for (Row* row = _rows + 1; row < _end; row++)
        {
            turns += stride;
            Pack<T> offset = Offset(row, turns, from) - first;
            Pack<T> weighted = offset * row->Weight;
            pull += weighted;
            squares = Pack.MultiplyAddEstimate(weighted, offset, squares);
        }

        Pack<T> shift = pull * _variance;
        Pack<T> mean = from + (first + shift);
        cost = squares - shift * pull;
        if (_isCircle)
        {
            return mean;
        }

        // The offsets are added again, so that the rounding of a large mean does not look like lying past an end.
        Pack<T> beyond = Pack.MaxNative(Pack.MaxNative(-mean, from - Length + (first + shift)), Pack<T>.Zero);
        cost = Pack.MultiplyAddEstimate(beyond * _totalWeight, beyond, cost);
        return Pack.ConditionalSelect(Pack.LessThan(Length, mean), Length, Pack.AndNot(mean, Pack.LessThan(mean, Pack<T>.Zero)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack<T> Offset(Row* row, T* turns, Pack<T> from) => TurnsPast(row, turns, from) * row->Period;

    /// <summary>One reading's constants, in every lane.</summary>
    public readonly struct Row(NoiseRow reading, double min)
    {
        public readonly Pack<T> Period = Splat(reading.Period);
        public readonly Pack<T> MinusFrequency = Splat(-1 / reading.Period);
        public readonly Pack<T> Weight = Splat(reading.Weight);
        public readonly Pack<T> PerFullScale = Splat(1 / reading.FullScale);
        public readonly Pack<T> Zero = Splat(-RealChannel.Wrap(reading.Offset / reading.FullScale + min / reading.Period));
    }
}
#endif
