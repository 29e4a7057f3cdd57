// This file is also printed as C, word for word, by RobustCrt.Tooling/C/CRules.cs. PortableCodeTests checks that it keeps to
// what the two languages share:
// - private or internal methods with block bodies, and parameters and locals of type int, uint, bool, Number or ReconstructionStatus;
// - if, for, while, return, assignments, operators, casts, indexing and calls;
// - line comments, and no other kind.
// A field becomes a member of the C struct. Any other name that this file does not declare must be supplied by the C header.
using Number = double;

namespace RobustCrt.Estimating;

public sealed partial class Tracking
{
    // Finds the new history that has the same folding as a place. Returns the number of new histories if there is none.
    private int IndexOfSameFolding(Number place)
    {
        int rank = 0;
        while (rank < _nextCount && Apart(_nextPlaces[rank], place) >= SameFolding)
        {
            rank++;
        }

        return rank;
    }

    // The cost of a move from a history to the last folding.
    private Number TransitionCost(int h)
    {
        return _pastCosts[h] + MoveCost(SquaredZScore(Apart(_pastPlaces[h], _place), _inverseMove));
    }

    // The cost of starting a history at the last folding: either the value moved there from the best history, or it was there all along.
    private Number EntryCost()
    {
        return _pastCount > 0 ? Least(_likelyLead, TransitionCost(0)) : 0;
    }

    // Makes a new history of the last folding. The histories stay in order of cost, with one for each folding.
    private void Extend(Number transition)
    {
        Number cost = transition + _cost + (_hasGuess ? SquaredZScore(Apart(_guess, _place), _inverseSpread) : 0);
        int rank = IndexOfSameFolding(_place);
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

    // Adds a folding that a history may not have led to. With spares, it may also be a known folding with other readings wild.
    private void Propose(Number place)
    {
        if (HasSpares || IndexOfSameFolding(place) == _nextCount)
        {
            Near(place, 0);
            Extend(EntryCost());
        }
    }

    // Sets the status, and weighs the best history against those that no sample has proposed.
    private void Assess(Number own, ReconstructionStatus ownStatus)
    {
        Number moved = _pastCount > 0 ? Apart(_pastPlaces[0], _nextPlaces[0]) : HalfPeriod;
        _sureLead = moved < HalfPeriod ? Least(_sureLead, _slipCost) : 0;
        if (ownStatus == ReconstructionStatus.InvalidInput)
        {
            // Too few readings can only bear out the size of the move. Once a move was unlikely, or a move of a whole period
            // was possible, the track may have slipped, and only a whole sample can tell.
            _isLost = _isLost || _slipCost < WildCost || _bestKept == 0 || _nextCosts[0] >= WildCost;
            _status = _isLost ? ReconstructionStatus.Inconsistent : ReconstructionStatus.Recovered;
            return;
        }

        _isLost = false;
        _status = IndexOfSameFolding(own) == 0 ? ownStatus : ReconstructionStatus.Inconsistent;

        // A folding that is z away from a folding of cost c costs at least z * z - 2 z sqrt(c) more. This lower bound needs no root.
        Number gain = SquaredDistance * 2 / 3 - 3 * Least(_nextCosts[0], SquaredDistance);
        _sureLead = Least(MostCost, _sureLead + (gain > 0 ? gain : 0));

        _likelyLead = Least(MostCost, _likelyLead + (gain > LeastGain ? gain : LeastGain));
    }

    // Takes a sample. Its status is that of invalid input where it has too few readings to give its own place.
    private void Follow(Number own, ReconstructionStatus ownStatus, Number guessed)
    {
        _nextCount = 0;
        for (int h = 0; h < _pastCount; h++)
        {
            // Drop a history if starting it again would cost less.
            Near(_pastPlaces[h], _move);
            Number entry = EntryCost();
            Number transition = h == 0 ? entry : TransitionCost(h);
            if (transition <= entry)
            {
                Extend(transition);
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

        _margin = _pastCount > 1 ? Least(_sureLead, _pastCosts[1]) : _sureLead;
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
            _inverseMove = InverseOf(move);
            _slipCost = MoveCost(SquaredZScore(2 * HalfPeriod, _inverseMove));
        }

        _coasted = 0;
        Follow(own, ownStatus, guessed);
    }
}
