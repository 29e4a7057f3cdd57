using System.ComponentModel;
using RobustCrt.Plans;
using Number = double;

namespace RobustCrt.Estimating;

/// <summary>One sample's readings, and the step under every aid: <see cref="Near"/>, which has no search. It is for one thread at a time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class Sample
{
    private protected const int WildDeviations = SampleRules.WildDeviations;
    private protected const Number WildCost = SampleRules.WildCost;

    private readonly Number[] _places;
    private readonly Number[] _offsets;

    // The region below is C too, where these are the fields of a struct.
#pragma warning disable IDE1006, CA1051
    private protected uint _present;
    private protected uint _kept;
    private protected Number _place;
    private protected Number _cost;
#pragma warning restore IDE1006, CA1051

    /// <param name="model">The declaration.</param>
    public Sample(NoiseModel model)
    {
        Model = model;
        Rows = model.Rows;
        HasSpares = model.Spares > 0;
        _places = new Number[Count];
        _offsets = new Number[Count];
    }

    internal NoiseModel Model { get; }

    /// <summary>The place of the last folding.</summary>
    internal Number Place => _place;

    /// <summary>Its χ².</summary>
    internal Number Cost => _cost;

    /// <summary>A bit for each reading that it does not use.</summary>
    internal long Ignored => ~_kept & ((1L << Count) - 1);

    private protected NoiseRow[] Rows { get; }

    private protected bool HasSpares { get; }

    private protected int Count => Rows.Length;

    /// <summary>Sets one reading. One that is not finite is missing.</summary>
    public void Set(int index, double reading)
    {
        _places[index] = Rows[index].Position(reading) - Model.Min;
        _present = double.IsNaN(_places[index]) ? _present & ~(1u << index) : _present | 1u << index;
    }

    /// <summary>The value of the folding of least cost under a guess, if that is surely the one at the guess. Otherwise NaN.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public double TryNear(double guess, double spread)
    {
        RequirePositive(spread, nameof(spread));
        if (HasSpares || _present != uint.MaxValue >> (32 - Count))
        {
            return double.NaN;
        }

        Near(guess - Model.Min, move: 0);
        double cost = _cost + Surprise(Apart(guess - Model.Min, _place), 1 / spread);

        // Any other folding has some reading a whole period further on, which the noise and the spread would have to cover.
        bool isSure = true;
        for (int i = 0; i < Count; i++)
        {
            double reach = Rows[i].Period - Math.Abs(_offsets[i]);
            isSure &= cost * (Rows[i].Deviation * Rows[i].Deviation + spread * spread) < reach * reach;
        }

        return isSure && Math.Abs(guess - Model.Min) <= 2 * (Model.Length + Model.ShortestPeriod)
            ? Model.Finish(Model.Min + _place)
            : double.NaN;
    }

    internal static void RequirePositive(double size, string name)
    {
        if (!(size > 0))
        {
            throw new ArgumentOutOfRangeException(name, size, $"The {name} must be positive.");
        }
    }

    private protected static Number Surprise(Number apart, Number gauge) => apart * gauge * (apart * gauge);

    private protected Number Apart(Number from, Number to) => Math.Abs(Model.Apart(from, to));

    private static Number Centre(Number x, Number period) => x - period * Math.Round(x / period);

    private static Number Magnitude(Number x) => Math.Abs(x);

    private static Number Mean(Number pull, Number weight) => pull / weight;

    private Number Confine(Number place) => Model.Confine(place);

    private bool IsCircle => Model.IsCircle;

    #region Printed as C

    // Finds the mean of the kept readings and its cost. Returns the reading that is dearer than calling it wild, or -1.
    private int Average(Number from)
    {
        Number pull = 0;
        Number weight = 0;
        for (int i = 0; i < Count; i++)
        {
            if ((_kept >> i & 1) != 0)
            {
                pull += Rows[i].Weight * _offsets[i];
                weight += Rows[i].Weight;
            }
        }

        Number shift = weight > 0 ? Mean(pull, weight) : 0;
        _place = Confine(from + shift);
        shift = IsCircle ? shift : _place - from;
        _cost = 0;
        int worst = -1;
        Number dearest = WildCost;
        for (int i = 0; i < Count; i++)
        {
            Number cost = (_kept >> i & 1) != 0 ? Surprise(_offsets[i] - shift, Rows[i].Gauge) : WildCost;
            _cost += (_present >> i & 1) != 0 ? cost : 0;
            if (cost > dearest)
            {
                dearest = cost;
                worst = i;
            }
        }

        return worst;
    }

    // Finds how far each reading's nearest fold is from a place.
    private void Fold(Number from)
    {
        for (int i = 0; i < Count; i++)
        {
            _offsets[i] = Centre(_places[i] - from, Rows[i].Period);
        }
    }

    // Rounds each reading to a place, and finds the place and the cost of that folding. With spares, it leaves out the
    // readings that are wild: too far from the place for the noise and an expected move, or too far from the others.
    internal void Near(Number from, Number move)
    {
        Fold(from);
        _kept = _present;
        for (int i = 0; HasSpares && i < Count; i++)
        {
            if (Magnitude(_offsets[i]) > WildDeviations * (Rows[i].Deviation + move))
            {
                _kept &= ~((uint)1 << i);
            }
        }

        int worst = Average(from);
        while (HasSpares && worst >= 0)
        {
            _kept &= ~((uint)1 << worst);
            worst = Average(from);
        }
    }

    #endregion
}
