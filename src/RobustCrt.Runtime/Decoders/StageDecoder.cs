using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>The paper's algorithm: Steps 1 to 5 of Section II, once for each stage.</summary>
internal sealed class StageDecoder
{
    private readonly KernelBuilder _code;
    private readonly Plan _plan;
    private readonly Dictionary<Stage, Estimate> _estimates = [];

    private StageDecoder(KernelBuilder code, Plan plan) => (_code, _plan) = (code, plan);

    public static Unfolding Unfold(KernelBuilder code, Plan plan, Stage last, Sum[] positions)
    {
        var decoder = new StageDecoder(code, plan);
        List<Stage> stages = last.InOrder();
        foreach (Stage reading in stages.SelectMany(stage => stage.Inputs))
        {
            if (reading.Reading is { } i)
            {
                decoder._estimates[reading] = new Estimate(0, reading.Period, positions[i], 0, new() { [i] = 0 });
            }
        }

        foreach (Stage stage in stages)
        {
            decoder._estimates[stage] = stage.Inputs.Count == 1 ? decoder._estimates[stage.Inputs[0]] : decoder.Join(stage, stage == last);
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
        Sum[] steps =
        [
            .. differences.Select((difference, i) => _code.Let(Local("steps", i), _code.RoundedQuotient(difference, shared[i]))),
        ];

        // Steps 3 and 4. The last fold counts from Min, so that the value seldom needs wrapping afterwards.
        Sum fold = Solve(
            "fold" + id,
            reference.Period,
            isLast ? (_plan.Scheme.Min / reference.Period).Floor() : null,
            [.. steps.Select((step, i) => (step, (reference.Period / shared[i]).Numerator, coprime[i]))]
        );

        // Step 5 gives each input's distance from the reference. Where Step 4 used only part of a
        // congruence the rest may not hold, so that distance is measured, and the status can see it.
        var gaps = new Dictionary<Stage, Sum> { [reference] = 0 };
        for (int i = 0; i < others.Length; i++)
        {
            gaps[others[i]] =
                coprime[i] == cofactors[i]
                    ? Gap(Local("gap", i), differences[i] - steps[i] * shared[i], shared[i] / 2)
                    : _code.CentredMod(Local("gap", i), differences[i] - fold * reference.Period, others[i].Period);
        }

        var offsets = new Dictionary<int, Sum>();
        foreach (Stage input in stage.Inputs)
        {
            Estimate estimate = _estimates[input];
            foreach (KeyValuePair<int, Sum> entry in estimate.Offsets.Where(entry => !offsets.ContainsKey(entry.Key)))
            {
                offsets[entry.Key] = entry.Value - estimate.Mean + gaps[input];
            }
        }

        Sum mean = isLast
            ? 0
            : _code.Let(
                "mean" + id,
                _code.Mean(stage.Inputs.Where(input => input.Spread == stage.Spread).Select(input => (gaps[input], BigInteger.One)))
            );
        return new Estimate(fold, reference.Period, start, mean, offsets)
        {
            Value = Let("stage" + id, fold * reference.Period + start + mean, stage.Period),
        };
    }

    /// <summary>A small integer leaves its constant for later sums to absorb, which saves an addition.</summary>
    private Rational Deferred(Sum value, Rational most) => !_code.IsReal && value.Constant.Abs() + most < 1 << 20 ? value.Constant : 0;

    private Sum Let(string name, Sum value, Rational most) => _code.Let(name, value - Deferred(value, most)) + Deferred(value, most);

    /// <summary>A distance that is known to be small.</summary>
    private Sum Gap(string name, Sum distance, Rational most)
    {
        Rational constant = Deferred(distance, most);
        return _code.Let(name, _code.Within(distance - constant, -most - constant, most - constant)) + constant;
    }

    /// <summary>
    /// The closed form of Step 4*, for fold × factor ≡ steps under each modulus. It applies to any
    /// moduli once they are cut down to coprime parts, which leaves coprime ones as they are.
    /// </summary>
    private Sum Solve(string name, Rational period, BigInteger? start, (Sum Steps, BigInteger Factor, BigInteger Modulus)[] congruences)
    {
        BigInteger product = congruences.Aggregate(BigInteger.One, (all, congruence) => all * congruence.Modulus);
        Sum[] scaled = [.. congruences.Select(each => each.Steps * Integers.Inverse(each.Factor * (product / each.Modulus), each.Modulus))];
        Sum direct = Sum.Of(scaled.Select((term, i) => term * (product / congruences[i].Modulus)));

        // A later stage reads this one modulo its period anyway. So an integer fold stays unreduced while
        // that keeps the numbers short, and seldom pushes the value out of range.
        Sum unreduced = direct.Map(factor => Integers.CentredMod(factor.Numerator, product));
        if (
            start is null
            && !_code.IsReal
            && period * BigInteger.Max(-unreduced.Low, unreduced.High)
                <= Rational.Min(1 << 16, _plan.Scheme.Period.GetValueOrDefault() / 32)
        )
        {
            return unreduced;
        }

        // One reduction is the cheapest, while its argument fits an int and a float's whole numbers.
        bool small = congruences.Count(each => !each.Modulus.IsOne) < 2 || (!_code.IsReal && direct.High - direct.Low < int.MaxValue / 2);
        return _code.Mod(
            name,
            small
                ? direct
                : Sum.Of(
                    scaled.Select(
                        (term, i) =>
                            _code.Mod(Names.Indexed(name + "Part", i + 1), term, congruences[i].Modulus)
                            * (product / congruences[i].Modulus)
                    )
                ),
            product,
            start ?? 0
        );
    }

    /// <summary>A stage's result: an unfolding of the readings under it, and the mean that it passes on.</summary>
    private sealed record Estimate(Sum Fold, Rational Period, Sum Rest, Sum Mean, Dictionary<int, Sum> Offsets)
    {
        public Sum Value { get; init; } = Rest;
    }
}
