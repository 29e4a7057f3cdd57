using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// The cold path: Schnorr and Euchner's enumeration as nested loops of fixed length. It stops at the
/// consistent candidate, and otherwise keeps the one of least cost. A branch is cut once its part of Q
/// exceeds what either could have: Q is at most the cost plus the range's allowance.
/// </summary>
internal sealed class SphereSearch
{
    private readonly KernelBuilder _code;
    private readonly Plan _plan;
    private readonly SearchPlan _search;
    private readonly Candidates _candidates;
    private readonly Sum[] _counts;
    private readonly Sum[] _coordinates;
    private readonly Node[] _best;
    private readonly Node _leastCost;
    private readonly Node _radius;

    // Integer code measures Q in this many parts of a unit of cost, so that the shortest basis vector is 64 or more long.
    private readonly BigInteger _refinement = 1;

    private SphereSearch(KernelBuilder code, Plan plan, SearchPlan search, Node[] inputs)
    {
        (_code, _plan, _search) = (code, plan, search);
        _candidates = new Candidates(code, search, Readings.Positions(plan.Scheme, inputs));
        _counts = new Sum[_candidates.Rank];
        _coordinates = new Sum[_candidates.Rank];
        if (!code.IsReal)
        {
            _refinement = (4096 / (Rational.Exactly(search.Basis.Squares.Min()) * _candidates.CostOfLevel)).Ceiling();
        }

        if (plan.Scheme.IsCircle)
        {
            // Babai's candidate comes first, and costs about a quarter of this at most.
            _best = _candidates.Variables([.. inputs.Select(_ => (Sum)0)]);
            _leastCost = code.Variable("leastCost", Scaled(search.Basis.Squares.Sum(), 1));
        }
        else
        {
            code.Comment($"The best value may be an end of the range, where each reading simply takes its nearest fold.");
            _best = _candidates.Variables(_candidates.Parts(_candidates.Around(plan.Scheme.Min)));
            _leastCost = code.Variable("leastCost", _candidates.Cost(_candidates.FromVariables(_best)));
            Unfolding top = _candidates.Let(_candidates.Around(plan.Scheme.Max));
            Keep(top, _candidates.Cost(top), () => { });
        }

        _radius = code.Variable("radius", Radius(_leastCost));
    }

    public static Routine Build(Plan plan, SearchPlan search, Node[] readings, RoundingLedger rounding)
    {
        var code = new KernelBuilder(readings[0].Kind, rounding);
        Node[] inputs = [.. readings.Select((reading, i) => KernelBuilder.StoredLike(Names.Indexed("r", i), reading))];
        var sphere = new SphereSearch(code, plan, search, inputs);
        code.Comment($"Try each count outwards from its centre, while the distance so far leaves room for a better candidate.");
        sphere.Descend(search.Basis.Rank - 1, 0);
        Node noneFits = code.Define("noneFits", sphere._candidates.NoneFits(sphere._leastCost));
        return new Routine(inputs, code.Body, []).Slice([noneFits, .. sphere._best]);
    }

    private void Descend(int j, Sum distance)
    {
        if (j < 0)
        {
            Visit();
            return;
        }

        int tries = _search.TriesAt(j);
        Sum centre = _candidates.Centre(j, _counts);
        Sum nearest = _candidates.Nearest(j, centre);
        if (tries == 1)
        {
            _counts[j] = nearest;
            Descend(j - 1, Further(j, distance, centre));
            return;
        }

        Node side = _code.Variable(Names.Indexed("side", j), _candidates.Side(centre, nearest));
        Node shift = _code.Variable(Names.Indexed("shift", j), 0);
        (shift.Low, shift.High, shift.Magnitude) = (-tries, tries, tries);
        _code.Repeat(Names.Indexed("attempt", j), tries, attempt =>
        {
            _counts[j] = _code.Let(Names.Indexed("tried", j), nearest + shift);
            Sum further = Further(j, distance, centre);
            _code.BreakIf(_code.Less(_radius, further));
            Descend(j - 1, further);
            _code.Assign(shift, _code.Within(shift + _code.Product(side, _code.IsReal ? _code.ToReal(attempt) : attempt), -tries, tries));
            _code.Assign(side, -(Sum)side);
        });
    }

    /// <summary>Adds coordinate j's part of Q. Integer code rounds it down, so that it never cuts a branch wrongly.</summary>
    private Sum Further(int j, Sum distance, Sum centre)
    {
        Sum left = _coordinates[j] = _code.Let(Names.Indexed("left", j), _candidates.Left(centre, _counts[j], _search.TriesAt(j)));
        double square = _search.Basis.Squares[j];
        if (_code.IsReal)
        {
            return _code.Let(Names.Indexed("distance", j), distance + _code.Square("left", left) * Rational.Exactly(square));
        }

        var length = new BigInteger(Math.Sqrt(square * (_candidates.CostOfLevel * _refinement).ToDouble()) * 0.999);
        Sum coarse = _code.Max([0, _code.Quotient(_code.Abs(left), _candidates.One / 256) - (long)(256 * SearchPlan.FixedPointError)]);
        return _code.Let(
            Names.Indexed("distance", j),
            distance + _code.Square(Names.Indexed("length", j), _code.Quotient(coarse * length, 256))
        );
    }

    private void Visit()
    {
        Unfolding candidate = _candidates.Let(_candidates.Unfold(_counts, _coordinates, _search.TriesAt));
        Node misfit = _code.Define("misfit", Consistency.Misfit(_code, _plan.Scheme, candidate, _plan.Bounds));
        Sum cost = _candidates.Cost(candidate);
        _code.Comment($"A consistent candidate scores -1, which no cost can beat, and closes the sphere.");
        Keep(candidate, _code.Let("score", _code.Select(misfit, cost, -1)), () =>
            _code.Assign(_radius, _code.Select(misfit, Radius(cost), -1))
        );
    }

    private void Keep(Unfolding candidate, Sum score, Action also) => _code.When(_code.Less(score, _leastCost), () =>
        {
            _candidates.Assign([_leastCost, .. _best], [score, .. _candidates.Parts(candidate)]);
            also();
        });

    private Sum Radius(Sum cost) =>
        _code.Max([
            Scaled(_search.ConsistentRadius, _refinement),
            cost * (_code.IsReal ? new Rational(101, 100) : _refinement) + Scaled(_search.Basis.RangeAllowance * 1.01, _refinement),
        ]);

    /// <summary>Squared error levels in units of cost, rounded up.</summary>
    private Rational Scaled(double squaredLevels, BigInteger times)
    {
        Rational scaled = Rational.Exactly(squaredLevels) * _candidates.CostOfLevel * times;
        return _code.IsReal ? scaled : scaled.Ceiling() + 1;
    }
}
