using System.Runtime.CompilerServices;
using RobustCrt.Declarations;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary><see cref="Sample.Near"/> on vectors, for readings that are all there.</summary>
internal readonly unsafe struct VectorNear<T>
    where T : unmanaged
{
    private readonly T _length;
    private readonly bool _isCircle;
    private readonly Row* _rows;
    private readonly Row* _end;
    private readonly T _totalWeight;
    private readonly T _variance;
    private readonly T _perLength;

    /// <param name="model">The declaration.</param>
    /// <param name="rows">Room for each reading.</param>
    public VectorNear(NoiseModel model, Row* rows)
    {
        _rows = rows;
        _end = rows + model.Count;
        _totalWeight = Scalars.FromDouble<T>(model.TotalWeight);
        _variance = Scalars.FromDouble<T>(1 / model.TotalWeight);
        _perLength = Scalars.FromDouble<T>(1 / model.Length);
        _length = Scalars.FromDouble<T>(model.Length);
        _isCircle = model.IsCircle;
        for (int i = 0; i < model.Count; i++)
        {
            rows[i] = new Row(model.Rows[i], model.Min);
        }
    }

    public Pack<T> Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Pack.Create(_length);
    }

    /// <summary>Converts each reading to its distance in turns from the reading at Min, within half a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turns(T** columns, nint x, T* target, nint stride)
    {
        for (Row* row = _rows; row < _end; row++, columns++, target += stride)
        {
            Pack.Wrap(Pack.MultiplyAddEstimate(Pack.Load(*columns + x), Pack.Create(row->PerFullScale), Pack.Create(row->Zero)))
                .Store(target);
        }
    }

    /// <summary>A place that is less than a lap outside a circle's first, within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> OnCircle(Pack<T> place) =>
        place + (Length & Pack.LessThan(place, Pack<T>.Zero)) - (Length & Pack.LessThanOrEqual(Length, place));

    /// <summary>A difference of places, the short way round a circle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> Shortest(Pack<T> apart) => _isCircle ? apart - Length * Pack.Round(apart * Pack.Create(_perLength)) : apart;

    /// <summary>The place of the folding that is nearest to another place. On a circle it may lie outside the first lap.</summary>
    /// <param name="turns">The first reading's turns.</param>
    /// <param name="stride">The distance to each next reading's.</param>
    /// <param name="from">What to round to.</param>
    /// <param name="cost">Receives the folding's χ².</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack<T> Near(T* turns, nint stride, Pack<T> from, out Pack<T> cost)
    {
        // Offsets are taken from the first reading's, so that the two large terms of the cost do not cancel.
        Pack<T> first = Offset(_rows, Pack.Load(turns), from);
        Pack<T> pull = Pack<T>.Zero;
        Pack<T> squares = Pack<T>.Zero;
        for (Row* row = _rows + 1; row < _end; row++)
        {
            turns += stride;
            Pack<T> offset = Offset(row, Pack.Load(turns), from) - first;
            Pack<T> weighted = offset * Pack.Create(row->Weight);
            pull += weighted;
            squares = Pack.MultiplyAddEstimate(weighted, offset, squares);
        }

        Pack<T> shift = pull * Pack.Create(_variance);
        Pack<T> mean = from + (first + shift);
        cost = squares - shift * pull;
        if (_isCircle)
        {
            return mean;
        }

        // The offsets are added again, so that the rounding of a large mean does not look like lying past an end.
        Pack<T> beyond = Pack.MaxNative(Pack.MaxNative(-mean, from - Length + (first + shift)), Pack<T>.Zero);
        cost = Pack.MultiplyAddEstimate(beyond * Pack.Create(_totalWeight), beyond, cost);
        return Pack.ConditionalSelect(Pack.LessThan(Length, mean), Length, Pack.AndNot(mean, Pack.LessThan(mean, Pack<T>.Zero)));
    }

    /// <summary>How far a reading's nearest fold lies from some place, in the value's unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack<T> Offset(Row* row, Pack<T> turns, Pack<T> from) =>
        Pack.Wrap(Pack.MultiplyAddEstimate(from, Pack.Create(row->MinusFrequency), turns)) * Pack.Create(row->Period);

    /// <summary>One reading's constants. Whole vectors of them would lie across lines of the cache.</summary>
    public readonly struct Row(NoiseRow reading, double min)
    {
        public readonly T Period = Scalars.FromDouble<T>(reading.Period);
        public readonly T MinusFrequency = Scalars.FromDouble<T>(-1 / reading.Period);
        public readonly T Weight = Scalars.FromDouble<T>(reading.Weight);
        public readonly T PerFullScale = Scalars.FromDouble<T>(1 / reading.FullScale);
        public readonly T Zero = Scalars.FromDouble<T>(-RealChannel.Wrap(reading.Offset / reading.FullScale + min / reading.Period));
    }
}
