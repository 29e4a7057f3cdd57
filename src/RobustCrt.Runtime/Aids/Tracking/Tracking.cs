using System.ComponentModel;
using RobustCrt.Plans;
using Number = double;

namespace RobustCrt.Estimating;

/// <summary>
/// The state of a tracker. Taking the last value as the next guess would lock on to a wrong first answer, so it keeps the few
/// cheapest histories. Each proposes the folding nearest to it, and the decoder proposes the sample's own.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Tracking : Sample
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
    private Number _moveGauge;
    private bool _hasGuess;
    private bool _isLost;
    private Number _guess;
    private Number _guessGauge;
    private Number _jump;

    // The least, and roughly the likely, cost by which a folding trails that no sample has proposed.
    private Number _evidence;
    private Number _lead;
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

    /// <summary>The cost by which the next best trails, up to 100.</summary>
    public double Margin => _margin;

    /// <summary>How the last sample bears on the value.</summary>
    public ReconstructionStatus Status => _status;

    /// <summary>A bit for each reading of the last sample that the best history does not use.</summary>
    internal long Unused => ~_bestKept & ((1L << Count) - 1);

    private Number Jitter { get; }

    private Number SameFolding => Model.SameFolding;

    private Number HalfPeriod => Model.ShortestPeriod / 2;

    private Number SquaredDistance => Model.Distance * Model.Distance;

    /// <summary>Forgets every sample.</summary>
    public void Reset()
    {
        _pastCount = 0;
        _lead = 0;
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

    /// <summary>Takes the readings that have been set. Invalid ones only let the time pass.</summary>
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
        _guessGauge = 1 / spread;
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

    /// <summary>Takes the readings that have been set, though they are too few to give a value alone.</summary>
    internal void UpdatePart()
    {
        _hasGuess = false;
        Take(_present != 0 && _pastCount > 0, own: 0, ReconstructionStatus.InvalidInput, guessed: 0);
    }

    private static Number MoveCost(Number surprise) => (SampleRules.Freedom + 1) * Math.Log(1 + surprise / SampleRules.Freedom);

    private static Number Least(Number a, Number b) => b < a ? b : a;

    private static Number Times(Number step, Number time) => time > 0 ? step * time : 0;

    private static Number GaugeOf(Number deviation) => 1 / deviation;

    internal int Checked(int index) =>
        index >= 0 && index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index), index, "There is no such reading.");

    #region Printed as C

    // The rank of the new history that has some place's folding, or their count where none has.
    private int Twin(Number place)
    {
        int rank = 0;
        while (rank < _nextCount && Apart(_nextPlaces[rank], place) >= SameFolding)
        {
            rank++;
        }

        return rank;
    }

    // The cost of a move from a history to the last folding.
    private Number Way(int h)
    {
        return _pastCosts[h] + MoveCost(Surprise(Apart(_pastPlaces[h], _place), _moveGauge));
    }

    // What it costs to take up the last folding afresh: by a move from the best history, or as one that was right all along.
    private Number Entry()
    {
        return _pastCount > 0 ? Least(_lead, Way(0)) : 0;
    }

    // Makes a new history of the last folding. They stay in order, with one for each folding.
    private void Extend(Number way)
    {
        Number cost = way + _cost + (_hasGuess ? Surprise(Apart(_guess, _place), _guessGauge) : 0);
        int rank = Twin(_place);
        if (rank < _nextCount && _nextCosts[rank] <= cost)
        {
            return;
        }

        _nextCount += rank == _nextCount && rank < Histories ? 1 : 0;
        while (rank > 0 && _nextCosts[rank - 1] > cost)
        {
            _nextPlaces[rank] = _nextPlaces[rank - 1];
            _nextCosts[rank] = _nextCosts[rank - 1];
            rank--;
        }

        _nextPlaces[rank] = _place;
        _nextCosts[rank] = cost;
        _bestKept = rank == 0 ? _kept : _bestKept;
    }

    // Adds a folding that a history may not have led to. With spares, it may also be the same one with other readings wild.
    private void Propose(Number place)
    {
        if (HasSpares || Twin(place) == _nextCount)
        {
            Near(place, 0);
            Extend(Entry());
        }
    }

    // Sets the status, and weighs the best history against those that no sample has proposed.
    private void Assess(Number own, ReconstructionStatus ownStatus)
    {
        Number moved = _pastCount > 0 ? Apart(_pastPlaces[0], _nextPlaces[0]) : HalfPeriod;
        _evidence = moved < HalfPeriod ? Least(_evidence, _jump) : 0;
        if (ownStatus == ReconstructionStatus.InvalidInput)
        {
            // Too few readings can bear out no more than the size of the move, and only until one of a whole period is possible.
            _isLost = _isLost || _jump < WildCost;
            bool isLikely = !_isLost && _bestKept != 0 && _nextCosts[0] < WildCost;
            _status = isLikely ? ReconstructionStatus.Recovered : ReconstructionStatus.Inconsistent;
            return;
        }

        _isLost = false;
        _status = Twin(own) == 0 ? ownStatus : ReconstructionStatus.Inconsistent;

        // A folding that is z away from one of cost c costs at least z * z - 2 z sqrt(c) more, and this is below that.
        Number gain = SquaredDistance * 2 / 3 - 3 * Least(_nextCosts[0], SquaredDistance);
        _evidence = Least(MostCost, _evidence + (gain > 0 ? gain : 0));

        _lead = Least(MostCost, _lead + (gain > LeastGain ? gain : LeastGain));
    }

    // Takes a sample. Its status is that of invalid input where it has too few readings to give its own place.
    private void Follow(Number own, ReconstructionStatus ownStatus, Number guessed)
    {
        _nextCount = 0;
        for (int h = 0; h < _pastCount; h++)
        {
            // A history that is dearer than taking it up afresh is worth nothing.
            Near(_pastPlaces[h], _move);
            Number entry = Entry();
            Number way = h == 0 ? entry : Way(h);
            if (way <= entry)
            {
                Extend(way);
            }
        }

        if (ownStatus != ReconstructionStatus.InvalidInput)
        {
            Propose(own);
        }

        if (_hasGuess)
        {
            Propose(guessed);
        }

        Assess(own, ownStatus);
        _pastCount = 0;
        while (_pastCount < _nextCount && (_pastCount == 0 || _nextCosts[_pastCount] - _nextCosts[0] < MostCost))
        {
            _pastPlaces[_pastCount] = _nextPlaces[_pastCount];
            _pastCosts[_pastCount] = _pastCount == 0 ? 0 : _nextCosts[_pastCount] - _nextCosts[0];
            _pastCount++;
        }

        _margin = _pastCount > 1 ? Least(_evidence, _pastCosts[1]) : _evidence;
    }

    // Lets the time pass, which is 1 unless it has been given, and takes a sample if it can be used.
    private void Take(bool isUsable, Number own, ReconstructionStatus ownStatus, Number guessed)
    {
        _coasted += _hasElapsed ? 0 : 1;
        _hasElapsed = false;
        _status = ReconstructionStatus.InvalidInput;
        if (!isUsable)
        {
            return;
        }

        Number move = Times(_step, _coasted) + Jitter;
        if (move < _move || move > _move)
        {
            _move = move;
            _moveGauge = GaugeOf(move);
            _jump = MoveCost(Surprise(2 * HalfPeriod, _moveGauge));
        }

        _coasted = 0;
        Follow(own, ownStatus, guessed);
    }

    #endregion
}
