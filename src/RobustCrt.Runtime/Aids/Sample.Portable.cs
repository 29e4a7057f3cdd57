// This file is also printed as C, word for word, by RobustCrt.Tooling/C/CRules.cs. PortableCodeTests checks that it keeps to
// what the two languages share:
// - private or internal methods with block bodies, and parameters and locals of type int, uint, bool, Number or ReconstructionStatus;
// - if, for, while, return, assignments, operators, casts, indexing and calls;
// - line comments, and no other kind.
// A field becomes a member of the C struct. Any other name that this file does not declare must be supplied by the C header.
using Number = double;

namespace RobustCrt.Estimating;

public partial class Sample
{
    // Finds the weighted mean of the kept readings' offsets.
    internal Number MeanOffset()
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

        return weight > 0 ? Mean(pull, weight) : 0;
    }

    // Finds the mean of the kept readings and its cost. Returns the reading that costs the most above that of a wild one, or -1.
    private int Average(Number from)
    {
        Number shift = MeanOffset();
        _place = Confine(from + shift);
        shift = IsCircle ? shift : _place - from;
        _cost = 0;
        int worst = -1;
        Number worstCost = WildCost;
        for (int i = 0; i < Count; i++)
        {
            Number cost = (_kept >> i & 1) != 0 ? SquaredZScore(_offsets[i] - shift, Rows[i].InverseSigma) : WildCost;
            _cost += (_present >> i & 1) != 0 ? cost : 0;
            if (cost > worstCost)
            {
                worstCost = cost;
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
}
