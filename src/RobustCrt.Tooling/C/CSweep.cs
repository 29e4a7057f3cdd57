using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>
/// Writes what Sigma adds: the guess and the tracker. Both try each fold of the quietest reading, in the arithmetic of a
/// <see cref="CSweepNumbers"/>. The costs are those of Statistics/Model.cs, and the tracker's rule is that of Histories.cs.
/// </summary>
internal static class CSweep
{
    /// <exception cref="UnprintableException">The range has too many folds, or its numbers do not fit.</exception>
    public static void Write(SourceWriter writer, Plan plan, double sigma, CTypes types, CHelpers helpers)
    {
        Scheme scheme = plan.Scheme;
        CSweepNumbers numbers = scheme.IsReal ? new CRealNumbers(scheme, sigma, types, helpers) : new CFixedNumbers(scheme, sigma, types);
        Rational periods = numbers.Length / scheme.Channels[scheme.Quietest].Period;
        if (periods > Limits.SweptFolds)
        {
            throw new UnprintableException(
                $"In C, Sigma tries each fold, so the range may span at most {Limits.SweptFolds} periods of the quietest reading, and this one spans {periods.Ceiling()}; narrow it with Max, or leave Sigma out"
            );
        }

        string folds = Literals.Digits(scheme.Folds);
        writer.Explain("The guess and the tracker try this many folds for each sample.");
        writer.Line($"#define CRT_FOLDS {folds}");
        foreach (
            string part in new[] { numbers.Arithmetic(), Channels(scheme, numbers), Range(scheme, numbers), Sweep(scheme, types, numbers) }
        )
        {
            writer.BlankLine();
            writer.Lines(part);
        }

        writer.BlankLine();
        writer.Lines(Near(scheme, types));
        writer.BlankLine();
        writer.Lines(CTracker.Print(scheme, types, numbers));
    }

    private static string Channels(Scheme scheme, CSweepNumbers numbers)
    {
        string Row(Channel channel, int i)
        {
            string[] cells =
            [
                numbers.Distance(channel.Period),
                numbers.Distance(scheme.Channels[scheme.Quietest].Period.Mod(channel.Period)),
                numbers.Distance(channel.Scale),
                numbers.Distance((channel.Offset * channel.Scale + scheme.Min).Mod(channel.Period)),
                numbers.Weight(i),
                numbers.Gauge(numbers.Deviation(channel)),
            ];
            return $"    {{ {string.Join(", ", cells)} }},";
        }

        return $$"""
            typedef struct
            {
                crt_number period;
                crt_number stride; // The quietest reading's period, modulo this one.
                crt_number scale; // The distance for one unit of the reading.
                crt_number zero; // The scaled reading at CRT_MIN.
                crt_number weight;
                crt_gauge noise;
            } crt_dial;

            static const crt_dial crt_dials[] = {
            {{string.Join("\n", scheme.Channels.Select(Row))}}
            };
            """;
    }

    private static string Range(Scheme scheme, CSweepNumbers numbers)
    {
        string length = numbers.Distance(numbers.Length);
        string half = numbers.Distance(numbers.Length / 2);
        return scheme.IsCircle
            ? $$"""
                // The distance between two places, the short way round.
                static inline crt_number crt_apart(crt_number from, crt_number to)
                {
                    crt_number apart = to < from ? from - to : to - from;
                    return apart > {{half}} ? {{length}} - apart : apart;
                }

                // Brings a place that is less than a lap away on to the circle.
                static inline crt_number crt_confine(crt_number place)
                {
                    return place < 0 ? place + {{length}} : place >= {{length}} ? place - {{length}} : place;
                }
                """
            : $$"""
                static inline crt_number crt_apart(crt_number from, crt_number to)
                {
                    return to - from;
                }

                static inline crt_number crt_confine(crt_number place)
                {
                    return place < 0 ? 0 : place > {{length}} ? {{length}} : place;
                }
                """;
    }

    private static string Sweep(Scheme scheme, CTypes types, CSweepNumbers numbers)
    {
        string count = Literals.Digits(scheme.Count);
        string reference = Literals.Digits(scheme.Quietest);
        IEnumerable<string> turns = scheme.Channels.Select((channel, i) => numbers.Reduce(types.Readings[i], channel.FullScale.Abs()));
        string from = scheme.IsCircle ? "shift" : "shift + (folding.place - mean)";
        return $$"""
            typedef struct
            {
                crt_number place; // The value, from CRT_MIN.
                crt_number cost; // Its chi-squared.
            } crt_folding;

            typedef struct
            {
                crt_number anchor; // The quietest reading, at the fold that is next.
                crt_number offsets[{{count}}]; // From there to the nearest fold of each reading.
                bool has_guess;
                crt_number guess;
                crt_gauge spread;
            } crt_sweep;

            static inline void crt_sweep_start(crt_sweep *sweep, {{types.Parameters}}, {{types.Value}} guess, {{types.Value}} spread)
            {
                crt_number places[{{count}}] = { {{string.Join(", ", turns)}} };
                for (int i = 0; i < {{count}}; i++)
                {
                    places[i] = places[i] * crt_dials[i].scale - crt_dials[i].zero;
                }

                sweep->anchor = crt_centre(places[{{reference}}], crt_dials[{{reference}}].period);
                for (int i = 0; i < {{count}}; i++)
                {
                    sweep->offsets[i] = crt_centre(places[i] - sweep->anchor, crt_dials[i].period);
                }

                sweep->has_guess = spread > 0{{(scheme.IsReal ? " && isfinite(guess)" : "")}};
                sweep->guess = sweep->has_guess ? {{numbers.Place("guess")}} : 0;
                sweep->spread = crt_gauge_of(sweep->has_guess ? crt_distance(spread) : 1);
            }

            // Rates one folding, and moves on to the next.
            static inline crt_folding crt_sweep_next(crt_sweep *sweep)
            {
                crt_number pull = 0;
                for (int i = 0; i < {{count}}; i++)
                {
                    pull += crt_dials[i].weight * sweep->offsets[i];
                }

                crt_number shift = crt_mean(pull);
                crt_number mean = sweep->anchor + shift;
                crt_folding folding;
                folding.place = crt_confine(mean);
                folding.cost = sweep->has_guess ? crt_surprise(crt_apart(sweep->guess, folding.place), &sweep->spread) : 0;
                for (int i = 0; i < {{count}}; i++)
                {
                    const crt_dial *channel = &crt_dials[i];
                    folding.cost += crt_surprise(sweep->offsets[i] - ({{from}}), &channel->noise);
                    crt_number next = sweep->offsets[i] - channel->stride;
                    sweep->offsets[i] = next + next < -channel->period ? next + channel->period : next;
                }

                sweep->anchor += crt_dials[{{reference}}].period;
                return folding;
            }
            """;
    }

    private static string Near(Scheme scheme, CTypes types) =>
        $$"""
            // The value of the folding that best fits the readings and a guess, whose standard deviation is spread.
            // A spread that is not positive means no guess.
            static inline {{types.Value}} crt_reconstruct_near({{types.Parameters}}, {{types.Value}} guess, {{types.Value}} spread)
            {
                {{(scheme.IsReal ? $"if ({types.AnyInvalid}) return {types.NaN};\n\n    " : "")}}crt_sweep sweep;
                crt_sweep_start(&sweep, {{types.Arguments}}, guess, spread);
                crt_folding best = crt_sweep_next(&sweep);
                for (int fold = 1; fold < CRT_FOLDS; fold++)
                {
                    crt_folding folding = crt_sweep_next(&sweep);
                    if (folding.cost < best.cost) best = folding;
                }

                return crt_finish(best.place);
            }
            """;
}
