using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// One reading, or one run of the single-stage algorithm over earlier stages. Either gives the value
/// modulo <see cref="Period"/>, with an error of at most <see cref="Spread"/> times the error level.
/// </summary>
internal sealed class Stage
{
    private Stage(int reading, Channel channel)
    {
        Reading = reading;
        Inputs = [];
        Period = channel.Period;
        Spread = channel.Spread;
        OwnBound = Period / (4 * Spread);
    }

    public Stage(IReadOnlyList<Stage> inputs)
    {
        Inputs = inputs;
        Period = inputs.Select(input => input.Period).Aggregate(Rational.Lcm);
        Spread = inputs.Min(input => input.Spread);
        Depth = 1 + inputs.Max(input => input.Depth);
        if (inputs.Count == 1)
        {
            OwnBound = Period / (4 * Spread);
            Bound = inputs[0].Bound;
            return;
        }

        Rational?[] worst = WorstPairBounds(inputs);
        OwnBound = worst.Max().GetValueOrDefault();
        Reference = Array.IndexOf(worst, OwnBound);
        Bound = inputs.Aggregate(OwnBound, (least, input) => Rational.Min(least, input.Bound ?? least));
    }

    /// <summary>The index of the reading, where this is one.</summary>
    public int? Reading { get; }

    public IReadOnlyList<Stage> Inputs { get; }

    /// <summary>The paper's δ.</summary>
    public Rational Period { get; }

    /// <summary>A stage passes on the mean of its least noisy inputs, which with equal noise is the paper's mean.</summary>
    public Rational Spread { get; }

    /// <summary>The input that the others are measured from: the first that attains Corollary 1's maximum.</summary>
    public int Reference { get; }

    /// <summary>The paper's G: the error level that this stage alone survives, or M / 4 for a group of one.</summary>
    public Rational OwnBound { get; }

    /// <summary>The error level that this stage and all before it survive; null where nothing is joined.</summary>
    public Rational? Bound { get; }

    public int Depth { get; }

    public static Stage[] Readings(Scheme scheme) => [.. scheme.Channels.Select((channel, i) => new Stage(i, channel))];

    /// <summary>The error level below which Theorem 1's condition holds for a pair: gcd / 4 with equal noise.</summary>
    public static Rational PairBound(Stage a, Stage b) => Rational.Gcd(a.Period, b.Period) / (2 * (a.Spread + b.Spread));

    /// <summary>Every stage once, each after its inputs, and no readings.</summary>
    public List<Stage> InOrder()
    {
        var order = new List<Stage>();
        void Visit(Stage stage)
        {
            if (stage.Reading is null && !order.Contains(stage))
            {
                foreach (Stage input in stage.Inputs)
                {
                    Visit(input);
                }

                order.Add(stage);
            }
        }

        Visit(this);
        return order;
    }

    /// <summary>The bound with each input as the reference: the least of its pairs with the others.</summary>
    private static Rational?[] WorstPairBounds(IReadOnlyList<Stage> inputs)
    {
        var worst = new Rational?[inputs.Count];
        for (int i = 0; i < inputs.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Rational pair = PairBound(inputs[i], inputs[j]);
                worst[i] = Rational.Min(worst[i] ?? pair, pair);
                worst[j] = Rational.Min(worst[j] ?? pair, pair);
            }
        }

        return worst;
    }
}
