using System.ComponentModel;
using RobustCrt.Plans;
using Number = double;

namespace RobustCrt.Estimating;

/// <summary>One sample's readings, and the step under every aid: <see cref="Near"/>, which has no search. Only one thread may use it at a time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public partial class Sample
{
    private protected const int WildDeviations = SampleRules.WildDeviations;
    private protected const Number WildCost = SampleRules.WildCost;

    private readonly Number[] _places;
    private readonly Number[] _offsets;

    // Sample.Portable.cs is C too, where these are the fields of a struct.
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

    /// <summary>The χ² of the last folding.</summary>
    internal Number Cost => _cost;

    /// <summary>A bit for each reading that the last folding does not use.</summary>
    internal long Ignored => ~_kept & ((1L << Count) - 1);

    private protected NoiseRow[] Rows { get; }

    private protected bool HasSpares { get; }

    private protected int Count => Rows.Length;

    /// <summary>Sets one reading. A reading that is not finite is missing.</summary>
    public void Set(int index, double reading) => SetPosition(index, Rows[index].Position(reading));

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
        double cost = _cost + SquaredZScore(Apart(guess - Model.Min, _place), 1 / spread);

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

    /// <summary>Sets one reading that is already in the value's unit and has had its offset taken off. NaN is missing.</summary>
    internal void SetPosition(int index, double position)
    {
        _places[index] = position - Model.Min;
        _present = double.IsNaN(position) ? _present & ~(1u << index) : _present | 1u << index;
    }

    /// <summary>How far a reading's nearest fold lay from the place that it was last rounded to.</summary>
    internal Number Offset(int index) => _offsets[index];

    internal static void RequirePositive(double size, string name)
    {
        if (!(size > 0))
        {
            throw new ArgumentOutOfRangeException(name, size, $"The {name} must be positive.");
        }
    }

    private protected static Number SquaredZScore(Number apart, Number inverseSigma) => apart * inverseSigma * (apart * inverseSigma);

    private protected Number Apart(Number from, Number to) => Math.Abs(Model.Apart(from, to));

    private static Number Centre(Number x, Number period) => x - period * Math.Round(x / period);

    private static Number Magnitude(Number x) => Math.Abs(x);

    private static Number Mean(Number pull, Number weight) => pull / weight;

    private Number Confine(Number place) => Model.Confine(place);

    private bool IsCircle => Model.IsCircle;
}
