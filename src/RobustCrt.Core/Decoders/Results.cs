using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>The arithmetic of each <see cref="Output"/>, from an unfolding. What no caller asks for is sliced away.</summary>
internal sealed class Results(KernelBuilder code, Plan plan, GuardBand guard)
{
    private readonly Scheme _scheme = plan.Scheme;

    private Rational Period => _scheme.Period.GetValueOrDefault();

    public static Dictionary<Output, Node[]> Of(KernelBuilder code, Plan plan, Node[] inputs, Unfolding unfolding, GuardBand guard)
    {
        var results = new Results(code, plan, guard);
        (unfolding, Node value) = results.Estimate(unfolding);
        if (plan.Fallback is not { } fallback)
        {
            return results.All(unfolding, value, inputs);
        }

        code.Comment($"Does one value explain every reading within its bound?");
        Node misfit = code.Variable("misfit", Consistency.Misfit(code, plan.Scheme, unfolding, plan.Bounds));
        return Fallback.Add(code, fallback, inputs, unfolding, misfit, results.All(unfolding with { Misfit = misfit }, value, inputs));
    }

    /// <summary>The first two outputs alone.</summary>
    public static (Node Value, Node Inconsistent) ValueAndStatus(KernelBuilder code, Plan plan, Unfolding unfolding, GuardBand guard)
    {
        var results = new Results(code, plan, guard);
        (unfolding, Node value) = results.Estimate(unfolding);
        return (value, results.Inconsistent(unfolding));
    }

    private Dictionary<Output, Node[]> All(Unfolding unfolding, Node value, Node[] inputs) =>
        new()
        {
            [Output.Value] = [value],
            [Output.Inconsistent] = [Inconsistent(unfolding)],
            [Output.Residual] = [Residual(unfolding)],
            [Output.Folds] = Folds(unfolding, Readings.Positions(_scheme, inputs)),
        };

    private (Unfolding InRange, Node Value) Estimate(Unfolding unfolding)
    {
        code.Comment($"The value is the mean of the unfolded readings, {(_scheme.IsCircle ? "wrapped" : "clamped")} into range.");
        Sum mean = Mean(unfolding);
        unfolding = IntoRange(unfolding, mean);
        return (unfolding, Value(unfolding.Anchor + mean));
    }

    /// <summary>The weighted mean of the offsets.</summary>
    private Sum Mean(Unfolding unfolding)
    {
        Sum mean = code.Mean(unfolding.Offsets.Zip(_scheme.Weights(), (offset, weight) => (offset, weight)));
        mean = plan.MayAgreeByChance ? Agreed(unfolding, code.Let("average", mean)) : mean;
        if (!_scheme.IsReal)
        {
            return code.Let("mean", mean);
        }

        // A real is cheaper to finish from the fraction of a period that goes with its fold.
        Sum fraction = code.Let("fraction", (unfolding.Rest + mean) / unfolding.Period);
        return fraction * unfolding.Period - unfolding.Rest;
    }

    /// <summary>The nearest offset to the mean that is within every bound, and so within twice the bound of the truth if one reading is honest.</summary>
    private Sum Agreed(Unfolding unfolding, Sum mean)
    {
        // A float stays inside by its guard band, as the test of its fit does, so the two share their arithmetic.
        (Sum least, Sum most) = Consistency.Overlap(code, _scheme, unfolding, guard.Narrowed(plan.Bounds));

        // Where nothing is within every bound, the mean stays. Adding to it keeps a NaN mean NaN.
        Sum pull = code.Min([code.Max([mean, least]), most]) - mean;
        return mean + code.Select(code.Less(most, least), 0, pull);
    }

    private Unfolding IntoRange(Unfolding unfolding, Sum mean)
    {
        if (_scheme.IsCircle)
        {
            return Wrap(plan.Stages.Count > 0 ? unfolding : Shortened(unfolding), mean, _scheme.Min);
        }

        if (plan.Stages.Count == 0)
        {
            return unfolding;
        }

        // Stages find a point on the circle. Cut it in the middle of the part that is out of range.
        Rational half = (Period - _scheme.Length.GetValueOrDefault()) / 2;
        return Wrap(unfolding, unfolding.Offsets[_scheme.Quietest], _scheme.Min - (_scheme.IsReal ? half : half.Floor()));
    }

    private Node Value(Sum estimate)
    {
        if (!_scheme.IsReal)
        {
            return code.ToNode(_scheme.IsCircle ? estimate : code.Clamp(estimate, _scheme.Min, _scheme.Max));
        }

        Rational top = _scheme.IsCircle ? Rational.Exactly(RealEnds.Below(_scheme.Max.ToDouble())) : _scheme.Max;
        return code.Define("result", code.ToNode(code.Clamp(estimate, _scheme.Min, top)));
    }

    private Node Inconsistent(Unfolding unfolding)
    {
        bool hasTolerance = plan.Declaration.Tolerance is not null;
        if (!hasTolerance && unfolding.Misfit is { } known)
        {
            return known;
        }

        code.Comment($"Does one value explain every reading?");
        Node misses = code.Define("inconsistent", guard.SurelyMisses(code, _scheme, unfolding, plan.Accepted, hasTolerance));
        if (!guard.IsNone)
        {
            Node mayMiss = guard.MayMiss(code, _scheme, unfolding, plan.Accepted, hasTolerance);
            code.Escape(KernelBuilder.And(mayMiss, KernelBuilder.Not(misses)));
        }

        if (!hasTolerance || !plan.MayAgreeByChance)
        {
            return misses;
        }

        // A tolerance forgives rounding, but readings at the bound itself have two foldings, and so must not be taken to agree.
        Node passesBounds = unfolding.Misfit ?? guard.SurelyMisses(code, _scheme, unfolding, plan.Bounds);
        return code.Define("disagrees", KernelBuilder.Or([misses, passesBounds]));
    }

    private Node Residual(Unfolding unfolding)
    {
        code.Comment($"How far would the bounds have to stretch to explain every reading?");
        return code.ToNode(Consistency.Residual(code, _scheme, unfolding, plan.Bounds));
    }

    /// <summary>The whole periods between each unfolded reading and the same reading reduced to [0, period).</summary>
    private Node[] Folds(Unfolding unfolding, Sum[] positions)
    {
        Node Fold(Channel channel, int i)
        {
            Sum unfolded = unfolding.Anchor + unfolding.Offsets[i];
            return code.ToNode(
                code.IsReal
                    ? code.RoundedQuotient(unfolded - positions[i], channel.Period) + code.Quotient(positions[i], channel.Period)
                    : code.Quotient(unfolded, channel.Period)
            );
        }

        // No batch asks for the folds, so their rounding has no say in whether it may compute in float.
        code.Comment($"Count the whole periods in each unfolded reading.");
        Node[] folds = [];
        code.Rounding.BestEffort(() => folds = [.. _scheme.Channels.Select(Fold)]);
        return folds;
    }

    /// <summary>Reduces an integer fold before it is multiplied, which keeps the anchor as narrow as the value, and nearly always in range.</summary>
    private Unfolding Shortened(Unfolding unfolding)
    {
        if (_scheme.IsReal)
        {
            return unfolding;
        }

        BigInteger folds = (Period / unfolding.Period).Numerator;
        return unfolding with { Fold = code.Mod("wrappedFold", unfolding.Fold, folds, (_scheme.Min / unfolding.Period).Floor()) };
    }

    /// <summary>Moves an unfolding by common periods, until its anchor plus an offset lies in [start, start + period).</summary>
    private Unfolding Wrap(Unfolding unfolding, Sum offset, Rational start)
    {
        if (!_scheme.IsReal)
        {
            Sum point = code.Mod("point", unfolding.Anchor + offset, Period.Numerator, start.Numerator);
            return unfolding with { Fold = BigInteger.Zero, Rest = point - offset };
        }

        Sum laps = code.Let("laps", code.Quotient(unfolding.Anchor + offset - start, Period));
        Rational slack = Rational.Exactly(code.ToNode(unfolding.Rest + offset).Magnitude) + unfolding.Period;
        Rational lowest = (start - slack) / unfolding.Period;
        Rational highest = (start + Period + slack) / unfolding.Period;
        Sum fold = code.Within(unfolding.Fold - laps * (Period / unfolding.Period), lowest, highest);
        return unfolding with { Fold = code.Let("wrappedFold", fold) };
    }
}
