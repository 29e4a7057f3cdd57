using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Builds the kernel with which a batch tries one set of readings. It gives the set's value wherever the set may be tried
/// and agrees. Every other row is inconsistent, and gets no search for the least squares. It takes all the readings, and
/// then a number that is 1 if the set leads: if it goes before its turn, on readings that have not been shortened.
/// </summary>
internal sealed class SetKernel
{
    /// <summary>A long reading is scaled, divided and multiplied back, and this is well over the roundings of those.</summary>
    private const int RoundingsOfLong = 16;

    /// <summary>The share of a bound by which this set and an earlier one may be misjudged, between them.</summary>
    private const double RoundingOfBothSets = 2 * Limits.RoundingAllowance;

    /// <summary>Keeps a far reading clear of the bounds by more than the guard band of an earlier set's pass widens them.</summary>
    private static readonly Rational Clearance = new(17, 16);

    private readonly Plan _plan;
    private readonly Part _part;
    private readonly GuardBand _guard;
    private readonly double _precision;
    private readonly KernelBuilder _code;
    private readonly Node[] _inputs;
    private readonly Node[] _kept;
    private readonly Node _leads;

    private SetKernel(Plan plan, Part part, GuardBand? single)
    {
        _plan = plan;
        _part = part;
        _guard = single.GetValueOrDefault();
        _precision = single is null ? RoundingLedger.DoublePrecision : RoundingLedger.SinglePrecision;
        _code = Decoder.Start(plan);
        _inputs = Readings.Inputs(_code, plan);
        _kept = [.. part.Subset.Kept.Select(i => _inputs[i])];
        _leads = new Node(Op.Stored, _code.Kind) { High = 1, Magnitude = 1 }.Named("leads");
    }

    private int LeastGaps => _part.Subset.LeastGaps(_plan.Declaration.Spares);

    /// <param name="plan">A plan with spares.</param>
    /// <param name="part">The set.</param>
    /// <param name="single">The guard band with which it is to run in float, or null where it is not.</param>
    public static Kernel Build(Plan plan, Part part, GuardBand? single) => new SetKernel(plan, part, single).Build();

    private Kernel Build()
    {
        (Node value, Node fails) = _code.IsReal ? FitWhereItServes() : FitIntegers();
        var outputs = new Dictionary<Output, Node[]> { [Output.Value] = [value], [Output.Inconsistent] = [fails] };
        return new Kernel(new Routine([.. _inputs, _leads], _code.Body, []), outputs, _code.Rounding);
    }

    private (Node Value, Node Fails) FitIntegers()
    {
        Readings.Accept(_code, _plan.Scheme, _inputs);
        return Fit();
    }

    private (Node Value, Node Fails) FitWhereItServes()
    {
        Readings.AssumeReduced(_code, _plan.Scheme, _inputs);
        _code.Comment($"This set needs its own readings{(LeastGaps > 0 ? $", and {LeastGaps} of the others to be missing" : "")}.");
        Node value = _code.Variable("value", 0);
        Node fails = _code.Variable("fails", KernelBuilder.Flag(true));
        _code.When(Serves(), () =>
        {
            (Node found, Node misses) = Fit();
            _code.Assign(value, found);
            _code.Assign(fails, misses);
        });
        return (value, fails);
    }

    /// <summary><see cref="Subset.Serves"/> as a flag. Once the kept readings are present, any gaps are among the others.</summary>
    private Node Serves()
    {
        Node isWhole = Readings.ArePresent(_code, _kept);
        return LeastGaps == 0
            ? isWhole
            : KernelBuilder.And(isWhole, _code.LessOrEqual(LeastGaps, Readings.Gaps(_code, _inputs.Except(_kept))));
    }

    private (Node Value, Node Fails) Fit()
    {
        Plan plan = _part.Plan;
        Unfolding unfolding = Decoder.Fit(_code, plan, _kept, _guard);
        (Node estimate, Node fails) = Results.ValueAndStatus(_code, plan, unfolding, _guard);
        Node value = _code.Define("result", estimate);
        if (_part.Subset.Dropped > 0)
        {
            _code.Comment($"Out of turn, it may take only the rows that no earlier set could.");
            _code.When(_code.Less(0, _leads), () => _code.Escape(KernelBuilder.Or(Doubts(unfolding, value))));
        }

        return (value, fails);
    }

    /// <summary>An earlier set has a reading that this one drops, so it cannot agree if each of those is missing or far off.</summary>
    private List<Node> Doubts(Unfolding unfolding, Node value)
    {
        List<Node> doubts = _code.IsReal ? [Readings.MayBeLong(_code, _part.Plan.Scheme, _kept)] : [];
        if (LeastGaps == _part.Subset.Dropped)
        {
            return doubts;
        }

        if (_code.IsReal && _guard.IsNone)
        {
            doubts.Add(IsAtTheBound(unfolding));
        }

        IEnumerable<int> dropped = Enumerable.Range(0, _inputs.Length).Except(_part.Subset.Kept);
        return [.. doubts, .. dropped.Select(i => IsNear(i, value))];
    }

    /// <summary>There rounding can let a second folding of the shared readings fit as well, in an earlier set.</summary>
    private Node IsAtTheBound(Unfolding unfolding)
    {
        Plan plan = _part.Plan;
        var rounding = new GuardBand(RoundingOfBothSets, RoundingOfBothSets * plan.Bounds.Min(bound => bound.Size).ToDouble());
        return rounding.MayMiss(_code, plan.Scheme, unfolding, plan.Bounds);
    }

    /// <summary>
    /// Two sets that may be tried share n − s readings, which have only one consistent folding. If both agree, each of their
    /// values is within the bound of every shared reading. So the other set's readings are within two such bounds and their own
    /// of this value.
    /// </summary>
    private Node IsNear(int reading, Node value)
    {
        Rational[] sizes = Consistency.Sizes(_code, _plan.Bounds);
        int mostUnshared = _plan.Declaration.Spares - _part.Subset.Dropped;
        Rational shared = _part.Subset.Kept.Select(i => sizes[i]).OrderBy(size => size).ElementAt(mostUnshared);
        Rational reach = sizes[reading] + 2 * shared;
        Channel channel = _plan.Scheme.Channels[reading];
        Sum position = Readings.Positions(_plan.Scheme, _inputs)[reading];
        Node distance = _code.ToNode(_code.Abs(_code.CentredMod(Names.Indexed("beside", reading), position - value, channel.Period)));
        if (!_code.IsReal)
        {
            return _code.Less(distance, reach + 1);
        }

        // The reading may be of any length, and its rounding grows with that. One that overflows is not far either.
        Rational perUnit = Rational.Exactly(RoundingsOfLong * _precision) * channel.Scale.Abs();
        Sum rounding = _code.Abs(_inputs[reading]) * perUnit + Rational.Exactly(distance.Error * _precision);
        Node isFar = _code.Less(rounding + reach * Clearance, distance);
        return KernelBuilder.And(Readings.ArePresent(_code, [_inputs[reading]]), KernelBuilder.Not(isFar));
    }
}
