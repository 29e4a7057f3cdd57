using System.ComponentModel;
using RobustCrt.Plans;
using Number = double;

namespace RobustCrt.Estimating;

/// <summary>
/// The state of a tracker. Taking the last value as the next guess would lock on to a wrong first answer, so it keeps the few
/// cheapest histories. Each history proposes the folding nearest to it, and the decoder proposes the sample's own.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Tracking : Sample
{
    private const int Histories = SampleRules.Histories;
    private const Number LeastGain = SampleRules.LeastGain;
    private const Number MostCost = SampleRules.MostCost;

    private readonly Number[] _pastPlaces = new Number[Histories];
    private readonly Number[] _pastCosts = new Number[Histories];
    private readonly Number[] _nextPlaces = new Number[Histories + 1];
    private readonly Number[] _nextCosts = new Number[Histories + 1];
    private readonly Number _step;
    private bool _hasElapsed;
    private Number _coasted;
    private int _pastCount;
    private int _nextCount;
    private uint _bestKept;
    private Number _move;
    private Number _inverseMove;
    private bool _hasGuess;
    private bool _isLost;
    private Number _guess;
    private Number _inverseSpread;
    private Number _slipCost;

    // A folding that no sample has proposed trails the best history by at least the first cost, and probably by about the second.
    private Number _sureLead;
    private Number _likelyLead;
    private Number _margin;
    private ReconstructionStatus _status = ReconstructionStatus.InvalidInput;

    /// <param name="model">The declaration.</param>
    /// <param name="step">The standard deviation of the value's change in one unit of time.</param>
    /// <exception cref="ArgumentOutOfRangeException">The step is not positive.</exception>
    public Tracking(NoiseModel model, double step)
        : base(model)
    {
        RequirePositive(step, nameof(step));
        _step = step;
        Jitter = SampleRules.Jitter(1 / Math.Sqrt(model.TotalWeight));
    }

    /// <summary>The latest value of the best history.</summary>
    public double Value => _pastCount > 0 ? Model.Finish(Model.Min + _pastPlaces[0]) : Model.Nothing;

    /// <summary>The cost by which the next best history trails, up to 100.</summary>
    public double Margin => _margin;

    /// <summary>How the last sample bears on the value.</summary>
    public ReconstructionStatus Status => _status;

    /// <summary>A bit for each reading of the last sample that the value does not use.</summary>
    public long Unused => ~_bestKept & ((1L << Count) - 1);

    private Number Jitter { get; }

    private Number SameFolding => Model.SameFolding;

    private Number HalfPeriod => Model.ShortestPeriod / 2;

    private Number SquaredDistance => Model.Distance * Model.Distance;

    /// <summary>Forgets every sample.</summary>
    public void Reset()
    {
        _pastCount = 0;
        _likelyLead = 0;
        _margin = 0;
        _status = ReconstructionStatus.InvalidInput;
        _hasElapsed = false;
        _coasted = 0;
    }

    /// <summary>Adds to the time until the next update, which is 1 if this is not called.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative or not finite.</exception>
    public void Elapse(double time)
    {
        _coasted += time is >= 0 and < double.PositiveInfinity
            ? time
            : throw new ArgumentOutOfRangeException(nameof(time), time, "The time must be finite, and may not run backwards.");
        _hasElapsed = true;
    }

    /// <summary>Takes the readings that have been set. Invalid readings only let the time pass.</summary>
    /// <param name="own">The value that they give alone.</param>
    /// <param name="status">Its status.</param>
    public void Update(double own, ReconstructionStatus status)
    {
        _hasGuess = false;
        Take(status != ReconstructionStatus.InvalidInput, own - Model.Min, status, guessed: 0);
    }

    /// <summary>The same with a guess.</summary>
    /// <param name="own">The value that they give alone.</param>
    /// <param name="status">Its status.</param>
    /// <param name="near">The value that they give under the guess.</param>
    /// <param name="guess">NaN for none.</param>
    /// <param name="spread">Its standard deviation.</param>
    public void Update(double own, ReconstructionStatus status, double near, double guess, double spread)
    {
        _hasGuess = Math.Abs(guess) < double.PositiveInfinity;
        _guess = guess - Model.Min;
        _inverseSpread = 1 / spread;
        Take(status != ReconstructionStatus.InvalidInput, own - Model.Min, status, near - Model.Min);
    }

    /// <summary>Takes a sample of one reading.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such reading.</exception>
    public void UpdateOne(int index, double reading)
    {
        Set(Checked(index), reading);
        _present &= 1u << index;
        UpdatePart();
    }

    /// <summary>The same for an integer, which may have more digits than a double.</summary>
    /// <inheritdoc cref="UpdateOne(int, double)"/>
    public void UpdateOne(int index, long reading) => UpdateOne(index, (double)(reading % (long)Rows[Checked(index)].FullScale));

    /// <summary>Takes the readings that have been set if they are too few to give a value alone, and says whether they were.</summary>
    public bool TryUpdatePart()
    {
        if (Model.HasEnough(missing: ~_present & ((1L << Count) - 1)))
        {
            return false;
        }

        UpdatePart();
        return true;
    }

    private void UpdatePart()
    {
        _hasGuess = false;
        Take(_present != 0 && _pastCount > 0, own: 0, ReconstructionStatus.InvalidInput, guessed: 0);
    }

    private static Number MoveCost(Number squaredZScore) => (SampleRules.Freedom + 1) * Math.Log(1 + squaredZScore / SampleRules.Freedom);

    private static Number Least(Number a, Number b) => b < a ? b : a;

    private static Number Times(Number step, Number time) => time > 0 ? step * time : 0;

    private static Number InverseOf(Number deviation) => 1 / deviation;

    internal int Checked(int index) =>
        index >= 0 && index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index), index, "There is no such reading.");
}
