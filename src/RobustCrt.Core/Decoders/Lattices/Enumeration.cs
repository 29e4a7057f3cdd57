using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Schnorr and Euchner's enumeration as nested loops of fixed length. It tries each count outwards from its centre, and
/// leaves a loop once its part of Q exceeds a radius.
/// </summary>
internal sealed class Enumeration
{
    /// <summary>Integer code refines its unit of Q until the shortest basis vector is 64 long, which keeps its rounding under 2%.</summary>
    private const int LeastSquaredLength = 64 * 64;

    /// <summary>Integer code keeps this many parts of a coordinate, as many as its fixed point is sure of.</summary>
    private const int CoordinateParts = (int)(1 / Axes.FixedPointError);

    /// <summary>Takes more off a length than the rounding of its square root could add.</summary>
    private const double LengthHeadroom = 0.999;

    /// <summary>Widens a radius by more than the rounding of a float's cost.</summary>
    private const double RadiusHeadroom = 1.01;

    private readonly KernelBuilder _code;
    private readonly Candidates _candidates;
    private readonly int[] _tries;
    private readonly Sum[] _counts;
    private readonly Sum[] _coordinates;

    // The parts of a unit of cost in which Q is measured.
    private readonly BigInteger _refinement = 1;

    /// <param name="code">Receives the loops.</param>
    /// <param name="candidates">The lattice's arithmetic.</param>
    /// <param name="tries">The length of each loop.</param>
    public Enumeration(KernelBuilder code, Candidates candidates, int[] tries)
    {
        _code = code;
        _candidates = candidates;
        _tries = tries;
        _counts = new Sum[candidates.Rank];
        _coordinates = new Sum[candidates.Rank];
        if (!code.IsReal)
        {
            _refinement = (LeastSquaredLength / (Rational.Exactly(candidates.Basis.Squares.Min()) * candidates.CostOfLevel)).Ceiling();
        }
    }

    /// <summary>A Q in squared error levels as a radius.</summary>
    public Sum Radius(double squaredLevels) => Scaled(squaredLevels, _refinement);

    /// <summary>A radius that holds every candidate of less cost: Q is at most the cost plus the range's allowance.</summary>
    public Sum RadiusBelow(Sum cost)
    {
        Rational scale = _code.IsReal ? Rational.Exactly(RadiusHeadroom) : _refinement;
        return cost * scale + Radius(_candidates.Basis.RangeAllowance * RadiusHeadroom);
    }

    /// <summary>Squared error levels in units of cost, rounded up.</summary>
    public Rational Cost(double squaredLevels) => Scaled(squaredLevels, 1);

    /// <param name="radius">A variable, which a visit may lower.</param>
    /// <param name="visit">Builds what is done with each candidate. It must change nothing for one outside the radius.</param>
    public void Run(Node radius, Action<Unfolding> visit) =>
        Run(radius, 0, (state, _, _) => state, _ => visit(_candidates.Unfold(_counts, _coordinates, j => _tries[j])));

    /// <summary>The same for a visit that needs only some running totals.</summary>
    /// <param name="radius">A variable, which a visit may lower.</param>
    /// <param name="start">The totals before any count is fixed.</param>
    /// <param name="fix">Builds the totals once a coordinate has its count.</param>
    /// <param name="visit">Builds what is done with them once all have.</param>
    public void Run<T>(Node radius, T start, Func<T, int, Sum, T> fix, Action<T> visit)
    {
        void Descend(int j, Sum distance, T totals)
        {
            if (j < 0)
            {
                visit(totals);
                return;
            }

            TryCounts(j, distance, radius, further => Descend(j - 1, further, fix(totals, j, _counts[j])));
        }

        Descend(_candidates.Rank - 1, 0, start);
    }

    private void TryCounts(int j, Sum distance, Node radius, Action<Sum> descend)
    {
        int tries = _tries[j];
        Sum centre = _candidates.Centre(j, _counts);
        Sum nearest = _candidates.Nearest(j, centre);
        if (tries == 1)
        {
            _counts[j] = nearest;
            descend(Further(j, distance, centre));
            return;
        }

        // The shift goes 0, +1, −1, +2 and so on, starting on the centre's side.
        Node side = _code.Variable(Names.Indexed("side", j), _candidates.Side(centre, nearest));
        Node shift = _code.Variable(Names.Indexed("shift", j), 0);
        shift.Low = -tries;
        shift.High = tries;
        shift.Magnitude = tries;
        _code.Repeat(Names.Indexed("attempt", j), tries, attempt =>
        {
            _counts[j] = _code.Let(Names.Indexed("tried", j), nearest + shift);
            Sum further = Further(j, distance, centre);
            _code.BreakIf(_code.Less(radius, further));
            descend(further);
            _code.Assign(shift, _code.Within(shift + _code.Product(side, _code.FromCounter(attempt)), -tries, tries));
            _code.Assign(side, -(Sum)side);
        });
    }

    /// <summary>Adds coordinate j's part of Q. Integer code rounds it down, so that it never cuts a branch wrongly.</summary>
    private Sum Further(int j, Sum distance, Sum centre)
    {
        Sum left = _code.Let(Names.Indexed("left", j), _candidates.Left(centre, _counts[j], _tries[j]));
        _coordinates[j] = left;
        double square = _candidates.Basis.Squares[j];
        if (_code.IsReal)
        {
            return _code.Let(Names.Indexed("distance", j), distance + _code.Square("left", left) * Rational.Exactly(square));
        }

        var length = new BigInteger(Math.Sqrt(square * (_candidates.CostOfLevel * _refinement).ToDouble()) * LengthHeadroom);
        Sum parts = _code.Max([0, _code.Quotient(_code.Abs(left), _candidates.One / CoordinateParts) - 1]);
        Sum along = _code.Quotient(parts * length, CoordinateParts);
        return _code.Let(Names.Indexed("distance", j), distance + _code.Square(Names.Indexed("length", j), along));
    }

    private Rational Scaled(double squaredLevels, BigInteger times)
    {
        Rational scaled = Rational.Exactly(squaredLevels) * _candidates.CostOfLevel * times;
        return _code.IsReal ? scaled : scaled.Ceiling() + 1;
    }
}
