using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>The paper's algorithm: Steps 1 to 5 of Section II, once for each stage.</summary>
internal sealed class StageDecoder
{
    /// <summary>A number below this is so far inside an int that leaving its constant out cannot widen its type.</summary>
    private const int SmallInteger = 1 << 20;

    /// <summary>The furthest that an unreduced fold may move the value, which keeps the numbers of later stages short.</summary>
    private const int LongestUnreduced = 1 << 16;

    /// <summary>The common period must be this many times that distance, so that the value seldom leaves the range.</summary>
    private const int PeriodToUnreduced = 32;

    private readonly KernelBuilder _code;
    private readonly Plan _plan;
    private readonly Dictionary<Stage, Estimate> _estimates = [];

    private StageDecoder(KernelBuilder code, Plan plan)
    {
        _code = code;
        _plan = plan;
    }

    public static Unfolding Unfold(KernelBuilder code, Plan plan, Stage last, Sum[] positions)
    {
        var decoder = new StageDecoder(code, plan);
        List<Stage> stages = last.InOrder();
        foreach (Stage reading in stages.SelectMany(stage => stage.Inputs))
        {
            if (reading.Reading is { } i)
            {
                decoder._estimates[reading] = new Estimate(
                    Fold: 0,
                    reading.Period,
                    Rest: positions[i],
                    Mean: 0,
                    Offsets: new() { [i] = 0 }
                );
            }
        }

        foreach (Stage stage in stages)
        {
            bool passesThrough = stage.Inputs.Count == 1;
            decoder._estimates[stage] = passesThrough ? decoder._estimates[stage.Inputs[0]] : decoder.Join(stage, isLast: stage == last);
        }

        Estimate result = decoder._estimates[last];
        return new Unfolding(result.Fold, result.Period, result.Rest, [.. positions.Select((_, i) => result.Offsets[i])]);
    }

    private Estimate Join(Stage stage, bool isLast)
    {
        string id = Names.Indexed("", _plan.Stages.ToList().IndexOf(stage) + 1);
        _code.Comment($"Stage {id}: {PlanText.Explain(_plan, stage)}.");
        Stage reference = stage.Inputs[stage.Reference];
        Stage[] others = [.. stage.Inputs.Where(input => input != reference)];
        string Local(string name, int i) => others.Length == 1 ? name + id : Names.Indexed(name + id + "_", i + 1);

        // Step 1, in advance.
        Rational[] shared = [.. others.Select(other => Rational.Gcd(reference.Period, other.Period))];
        BigInteger[] cofactors = [.. others.Select((other, i) => (other.Period / shared[i]).Numerator)];
        BigInteger[] coprime = Integers.CoprimeParts(cofactors);

        // Step 2.
        Sum start = _estimates[reference].Value;
        Sum[] differences = [.. others.Select((other, i) => Let(Local("difference", i), _estimates[other].Value - start, stage.Period))];
        Sum Steps(Sum difference, int i) => _code.Let(Local("steps", i), _code.RoundedQuotient(difference, shared[i]));
        Sum[] steps = [.. differences.Select(Steps)];

        // Steps 3 and 4. The last fold counts from Min, so that the value seldom needs wrapping afterwards.
        BigInteger? firstFold = isLast ? (_plan.Scheme.Min / reference.Period).Floor() : null;
        Congruence[] congruences =
        [
            .. steps.Select((step, i) => new Congruence(step, (reference.Period / shared[i]).Numerator, coprime[i])),
        ];
        Sum fold = Solve("fold" + id, reference.Period, firstFold, congruences);

        // Step 5 gives each input's distance from the reference. Where Step 4 used only part of a
        // congruence the rest may not hold, so that distance is measured, and the status can see it.
        var lags = new Dictionary<Stage, Sum> { [reference] = 0 };
        for (int i = 0; i < others.Length; i++)
        {
            lags[others[i]] =
                coprime[i] == cofactors[i]
                    ? Lag(Local("lag", i), differences[i] - steps[i] * shared[i], shared[i] / 2)
                    : _code.CentredMod(Local("lag", i), differences[i] - fold * reference.Period, others[i].Period);
        }

        Dictionary<int, Sum> offsets = Offsets(stage, lags);
        Sum mean = isLast ? 0 : _code.Let("mean" + id, MeanOfQuietest(stage, lags));
        Sum value = Let("stage" + id, fold * reference.Period + start + mean, stage.Period);
        return new Estimate(fold, reference.Period, start, mean, offsets) { Value = value };
    }

    /// <summary>Each reading's distance from the stage's reference, through the first input that holds the reading.</summary>
    private Dictionary<int, Sum> Offsets(Stage stage, Dictionary<Stage, Sum> lags)
    {
        var offsets = new Dictionary<int, Sum>();
        foreach (Stage input in stage.Inputs)
        {
            Estimate estimate = _estimates[input];
            foreach (KeyValuePair<int, Sum> entry in estimate.Offsets.Where(entry => !offsets.ContainsKey(entry.Key)))
            {
                offsets[entry.Key] = entry.Value - estimate.Mean + lags[input];
            }
        }

        return offsets;
    }

    private Sum MeanOfQuietest(Stage stage, Dictionary<Stage, Sum> lags)
    {
        IEnumerable<Stage> quietest = stage.Inputs.Where(input => input.Spread == stage.Spread);
        return _code.Mean(quietest.Select(input => (lags[input], BigInteger.One)));
    }

    /// <summary>A small integer leaves its constant for later sums to absorb, which saves an addition.</summary>
    private Rational Deferred(Sum value, Rational most)
    {
        bool isSmallInteger = !_code.IsReal && value.Constant.Abs() + most < SmallInteger;
        return isSmallInteger ? value.Constant : 0;
    }

    private Sum Let(string name, Sum value, Rational most)
    {
        Rational constant = Deferred(value, most);
        return _code.Let(name, value - constant, constant);
    }

    /// <summary>A distance that is known to be small.</summary>
    private Sum Lag(string name, Sum distance, Rational most)
    {
        Rational constant = Deferred(distance, most);
        Sum rest = _code.Within(distance - constant, -most - constant, most - constant);
        return _code.Let(name, rest, constant);
    }

    /// <summary>
    /// The closed form of Step 4*, for fold × factor ≡ steps under each modulus. It applies to any
    /// moduli once they are cut down to coprime parts, which leaves coprime ones as they are.
    /// </summary>
    private Sum Solve(string name, Rational period, BigInteger? start, Congruence[] congruences)
    {
        BigInteger product = congruences.Aggregate(BigInteger.One, (all, congruence) => all * congruence.Modulus);
        BigInteger[] otherModuli = [.. congruences.Select(each => product / each.Modulus)];
        Sum[] scaled = [.. congruences.Select((each, i) => each.Steps * Integers.Inverse(each.Factor * otherModuli[i], each.Modulus))];
        Sum direct = Sum.Of(scaled.Select((term, i) => term * otherModuli[i]));

        // A later stage reads this one modulo its period anyway, so its fold may go without a reduction.
        Sum unreduced = direct.Map(factor => Integers.CentredMod(factor.Numerator, product));
        if (start is null && MayStayUnreduced(unreduced, period))
        {
            return unreduced;
        }

        // One reduction is the cheapest, while its argument fits an int and a float's whole numbers.
        bool hasOneTerm = congruences.Count(each => !each.Modulus.IsOne) < 2;
        bool fitsInt = !_code.IsReal && direct.High - direct.Low < int.MaxValue / 2;
        if (hasOneTerm || fitsInt)
        {
            return _code.Mod(name, direct, product, start ?? 0);
        }

        Sum Reduced(Sum term, int i) => _code.Mod(Names.Indexed(name + "Part", i + 1), term, congruences[i].Modulus) * otherModuli[i];
        return _code.Mod(name, Sum.Of(scaled.Select(Reduced)), product, start ?? 0);
    }

    private bool MayStayUnreduced(Sum fold, Rational period)
    {
        if (_code.IsReal)
        {
            return false;
        }

        Rational furthest = period * BigInteger.Max(-fold.Low, fold.High);
        return furthest <= LongestUnreduced && furthest * PeriodToUnreduced <= _plan.Scheme.Period.GetValueOrDefault();
    }

    /// <summary>fold × Factor ≡ Steps, under the modulus.</summary>
    private sealed record Congruence(Sum Steps, BigInteger Factor, BigInteger Modulus);

    /// <summary>A stage's result: an unfolding of the readings under it, and the mean that it passes on.</summary>
    private sealed record Estimate(Sum Fold, Rational Period, Sum Rest, Sum Mean, Dictionary<int, Sum> Offsets)
    {
        public Sum Value { get; init; } = Rest;
    }
}
