using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Builds a plan's kernel: the method unfolds the readings, and the rest is the same for every method.</summary>
internal static class Decoder
{
    /// <exception cref="DeclarationException">A double is too coarse for the plan.</exception>
    public static Kernel Build(Plan plan)
    {
        Scheme scheme = plan.Scheme;
        var code = new KernelBuilder(scheme.IsReal ? Kind.Real : Kind.Integer, new RoundingLedger());
        Node[] inputs = Readings.Accept(code, scheme, plan.ReadingWidth);
        Sum[] positions = Readings.Positions(scheme, inputs);
        Unfolding unfolding = plan switch
        {
            { Search: { } search } => LatticeDecoder.Unfold(code, plan, search, inputs),
            _ => StageDecoder.Unfold(code, plan, plan.Stages[plan.Stages.Count - 1], positions),
        };

        code.Comment($"The value is the mean of the unfolded readings, {(scheme.IsCircle ? "wrapped" : "clamped")} into range.");
        Sum mean = code.Mean(unfolding.Offsets.Zip(scheme.Weights(), (offset, weight) => (offset, weight)));

        // A real is cheaper to finish from the fraction of a period that goes with its fold.
        mean = scheme.IsReal
            ? code.Let("fraction", (unfolding.Rest + mean) / unfolding.Period) * unfolding.Period - unfolding.Rest
            : code.Let("mean", mean);
        if (scheme.IsCircle)
        {
            unfolding = Wrap(code, scheme, plan.Search is null ? unfolding : Shortened(code, scheme, unfolding), mean, scheme.Min);
        }
        else if (plan.Search is null)
        {
            // Stages find a point on the circle. Cut it in the middle of the part that is out of range.
            Rational half = (scheme.Period - scheme.Length).GetValueOrDefault() / 2;
            unfolding = Wrap(
                code,
                scheme,
                unfolding,
                unfolding.Offsets[scheme.Quietest],
                scheme.Min - (scheme.IsReal ? half : half.Floor())
            );
        }

        Sum estimate = unfolding.Anchor + mean;
        Rational top = scheme.IsReal && scheme.IsCircle ? Rational.Exactly(RealEnds.Below(scheme.Max.ToDouble())) : scheme.Max;
        Node value = code.ToNode(scheme.IsCircle && !scheme.IsReal ? estimate : code.Clamp(estimate, scheme.Min, top));
        value = scheme.IsReal ? code.Define("result", value) : value;

        code.Comment($"Does one value explain every reading?");
        bool hasTolerance = plan.Declaration.Tolerance is not null;
        Node inconsistent = (hasTolerance ? null : unfolding.Misfit)
            ?? code.Define("inconsistent", Consistency.Misfit(code, scheme, unfolding, plan.Accepted, hasTolerance));
        if (scheme.IsReal && !code.Rounding.FitsDouble)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                default,
                $"A double is too coarse for these {plan.Declaration.PluralNoun} over this range, where they tolerate only {plan.ErrorBound}; narrow it with Max"
            );
        }

        bool fitsSingle =
            code.Rounding.FitsSingle
            && scheme.Channels.All(channel => IsModest(channel.Period) && IsModest(channel.FullScale) && IsModest(channel.Noise));
        code.Comment($"How far would the bounds have to stretch for that?");
        Node residual = code.ToNode(Consistency.Residual(code, scheme, unfolding, plan.Bounds));
        code.Comment($"Count the whole periods in each unfolded reading.");
        Node[] folds =
        [
            .. positions.Select(
                (position, i) => code.ToNode(Fold(code, unfolding.Anchor + unfolding.Offsets[i], position, scheme.Channels[i].Period))
            ),
        ];
        return new Kernel(new Routine(inputs, code.Body, []), value, inconsistent, residual, folds, fitsSingle);
    }

    /// <summary>Whether products of a few such numbers stay well inside a float's exponents.</summary>
    private static bool IsModest(Rational size) => Math.Abs(size.ToDouble()) is > 1e-9 and < 1e9;

    /// <summary>Reduces an integer fold before it is multiplied, which keeps the anchor as narrow as the value, and nearly always in range.</summary>
    private static Unfolding Shortened(KernelBuilder code, Scheme scheme, Unfolding unfolding) =>
        scheme.IsReal
            ? unfolding
            : unfolding with
            {
                Fold = code.Mod(
                    "wrappedFold",
                    unfolding.Fold,
                    (scheme.Period.GetValueOrDefault() / unfolding.Period).Numerator,
                    (scheme.Min / unfolding.Period).Floor()
                ),
            };

    /// <summary>Moves an unfolding by common periods, until its anchor plus an offset lies in [start, start + period).</summary>
    private static Unfolding Wrap(KernelBuilder code, Scheme scheme, Unfolding unfolding, Sum offset, Rational start)
    {
        Rational period = scheme.Period.GetValueOrDefault();
        if (!scheme.IsReal)
        {
            return unfolding with
            {
                Fold = BigInteger.Zero,
                Rest = code.Mod("point", unfolding.Anchor + offset, period.Numerator, start.Numerator) - offset,
            };
        }

        Sum laps = code.Let("laps", code.Quotient(unfolding.Anchor + offset - start, period));
        Rational slack = Rational.Exactly(code.ToNode(unfolding.Rest + offset).Magnitude) + unfolding.Period;
        Sum fold = code.Within(
            unfolding.Fold - laps * (period / unfolding.Period),
            (start - slack) / unfolding.Period,
            (start + period + slack) / unfolding.Period
        );
        return unfolding with { Fold = code.Let("wrappedFold", fold) };
    }

    /// <summary>The whole periods between an unfolded reading and the same reading reduced to [0, period).</summary>
    private static Sum Fold(KernelBuilder code, Sum unfolded, Sum position, Rational period) =>
        code.IsReal ? code.RoundedQuotient(unfolded - position, period) + code.Quotient(position, period) : code.Quotient(unfolded, period);
}
