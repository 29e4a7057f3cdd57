using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Writes what Sigma adds for a single sample: the step that rounds readings to a place, and the search under a guess.</summary>
internal sealed class CNear(Plan plan, CTypes types, CNumbers numbers)
{
    private readonly Scheme _scheme = plan.Scheme;
    private readonly int _spares = plan.Declaration.Spares;

    /// <exception cref="UnprintableException">The range has too many folds, or its numbers do not fit.</exception>
    public static void Write(SourceWriter writer, Plan plan, double sigma, CTypes types, CHelpers helpers)
    {
        Scheme scheme = plan.Scheme;
        CNumbers numbers = scheme.IsReal ? new CRealNumbers(scheme, sigma, types, helpers) : new CFixedNumbers(scheme, sigma, types);
        Rational periods = numbers.Length / scheme.Channels[scheme.Quietest].Period;
        if (periods > Limits.SweptFolds)
        {
            throw new UnprintableException(
                $"In C, a wide guess tries each fold, so with Sigma the range may span at most {Limits.SweptFolds} periods of the quietest reading, and this one spans {periods.Ceiling()}; narrow it with Max, or leave Sigma out"
            );
        }

        writer.Explain("A wide guess tries this many folds. Names with 'inner' in them are not for callers, and may change.");
        writer.Line($"#define CRT_FOLDS {Literals.Digits(scheme.Folds)}");
        var near = new CNear(plan, types, numbers);
        string[] parts =
        [
            numbers.Arithmetic(),
            near.Constants(Odds.ShortestDistance(plan, sigma)),
            near.Rows(),
            near.Range(),
            near.Sample(),
            CRules.Sample(),
            near.Search(),
            CTracker.Print(scheme, types, numbers),
        ];
        foreach (string part in parts)
        {
            writer.BlankLine();
            writer.Lines(part);
        }
    }

    private string Constants(double distance)
    {
        Rational shortest = _scheme.ShortestPeriod;
        (string Name, string Value)[] macros =
        [
            ("LENGTH", numbers.Distance(numbers.Length)),
            ("HALF_PERIOD", numbers.Distance(shortest / 2)),
            ("SAME_FOLDING", numbers.Distance(shortest / SampleRules.PartsOfAFolding(_scheme.Count, _spares))),
            ("JITTER", numbers.Distance(Rational.Exactly(SampleRules.Jitter(numbers.DeviationOfMean)))),
            ("WILD_DEVIATIONS", Literals.Digits(SampleRules.WildDeviations)),
            ("WILD_COST", numbers.Cost(SampleRules.WildCost)),
            ("LEAST_GAIN", numbers.Cost(SampleRules.LeastGain)),
            ("MOST_COST", numbers.Cost(SampleRules.MostCost)),
            ("SQUARED_DISTANCE", numbers.Cost(distance * distance)),
        ];
        return $"""
            #define CRT_INNER_COUNT {Literals.Digits(_scheme.Count)}
            #define CRT_INNER_IS_CIRCLE {(_scheme.IsCircle ? "true" : "false")}
            #define CRT_INNER_HAS_SPARES {(_spares > 0 ? "true" : "false")}
            {string.Join("\n", macros.Select(macro => $"#define CRT_INNER_{macro.Name} ((crt_inner_number){macro.Value})"))}
            """;
    }

    private string Rows()
    {
        string Row(Channel channel, int i)
        {
            string[] cells =
            [
                numbers.Distance(channel.Period),
                numbers.Plain(channel.FullScale.Abs()),
                numbers.Distance(channel.Scale),
                numbers.Distance((channel.Offset * channel.Scale + _scheme.Min).Mod(channel.Period)),
                numbers.Weight(i),
                numbers.Distance(Rational.Exactly(numbers.Deviation(channel))),
                numbers.InverseSigma(numbers.Deviation(channel)),
            ];
            return $"    {{ {string.Join(", ", cells)} }},";
        }

        return $$"""
            typedef struct
            {
                crt_inner_number period;
                crt_inner_number full_scale;
                crt_inner_number scale; // The distance for one unit of the reading.
                crt_inner_number zero; // The scaled reading at CRT_MIN.
                crt_inner_number weight;
                crt_inner_number deviation;
                crt_inner_inverse inverse_sigma;
            } crt_inner_row;

            static const crt_inner_row crt_inner_rows[] = {
            {{string.Join("\n", _scheme.Channels.Select(Row))}}
            };
            """;
    }

    private string Range() =>
        $$"""
            static inline crt_inner_number crt_inner_magnitude(crt_inner_number x) { return x < 0 ? -x : x; }
            static inline crt_inner_number crt_inner_least(crt_inner_number a, crt_inner_number b) { return b < a ? b : a; }

            // The distance between two places: the short way, on a circle.
            static inline crt_inner_number crt_inner_apart(crt_inner_number from, crt_inner_number to)
            {
                crt_inner_number apart = crt_inner_magnitude(to - from);
                return {{(_scheme.IsCircle ? "crt_inner_least(apart, crt_inner_magnitude(CRT_INNER_LENGTH - apart))" : "apart")}};
            }

            // Brings a place into the range. On a circle it is less than two laps away.
            static inline crt_inner_number crt_inner_confine(crt_inner_number place)
            {
                {{(
                _scheme.IsCircle
                    ? "while (place < 0) place += CRT_INNER_LENGTH;\n    while (place >= CRT_INNER_LENGTH) place -= CRT_INNER_LENGTH;\n    return place;"
                    : "return place < 0 ? 0 : crt_inner_least(place, CRT_INNER_LENGTH);"
            )}}
            }
            """;

    private string Sample()
    {
        string isThere = _scheme.IsReal ? "isfinite(reading)" : "true";
        IEnumerable<string> sets = types.Readings.Select((name, i) => $"crt_inner_set(self, {Literals.Digits(i)}, {name});");
        return $$"""
            typedef struct
            {
                crt_inner_number places[CRT_INNER_COUNT]; // Each reading as a distance from CRT_MIN, up to whole periods.
                crt_inner_number offsets[CRT_INNER_COUNT];
                crt_inner_number place; // That of the last folding,
                crt_inner_number cost; // and its chi-squared.
                uint32_t present;
                uint32_t kept;
            } crt_inner_sample;

            static inline void crt_inner_set(crt_inner_sample *self, int i, {{types.Reading}} reading)
            {
                const crt_inner_row *row = &crt_inner_rows[i];
                self->places[i] = {{isThere}} ? crt_inner_rest(reading, row->full_scale) * row->scale - row->zero : 0;
                self->present |= (uint32_t)({{isThere}} ? 1 : 0) << i;
            }

            static inline void crt_inner_load(crt_inner_sample *self, {{types.Sample}})
            {
                self->present = 0;
                {{string.Join("\n    ", types.HasMask ? sets.Append("self->present &= ~missing;") : sets)}}
            }
            """;
    }

    private string Search()
    {
        uint all = uint.MaxValue >> (32 - _scheme.Count);
        string Set(Subset set) =>
            $"{{ {CSpelling.Natural(all & ~set.Ignored)}, {Literals.Digits(set.Kept[set.Scheme.Quietest])}, {Literals.Digits(set.LeastGaps(_spares))} }}";
        string[] sets =
            _spares > 0
                ? [.. plan.Parts.Select(part => Set(part.Subset))]
                : [$"{{ {CSpelling.Natural(all)}, {Literals.Digits(_scheme.Quietest)}, 0 }}"];
        string isInReach = _scheme.IsCircle
            ? "2 * crt_inner_magnitude(anchor - start) <= CRT_INNER_LENGTH + row->period"
            : "2 * anchor >= -row->period && 2 * (anchor - CRT_INNER_LENGTH) <= row->period";
        return $$"""
            // The sets of readings that may be left: which they are, the quietest of them, and how many others have to be missing.
            static const struct { uint32_t kept; uint8_t quietest, least_gaps; } crt_inner_sets[] = {
                {{string.Join(",\n    ", sets)}}
            };

            static inline int crt_inner_gaps(const crt_inner_sample *self)
            {
                int gaps = 0;
                for (int i = 0; i < CRT_INNER_COUNT; i++) gaps += (self->present >> i & 1) != 0 ? 0 : 1;
                return gaps;
            }

            // The place of the folding of least cost. It tries the folds of one reading outwards from the guess, until the guess
            // alone would cost more than the best so far. A spread that is not positive means no guess.
            static inline crt_inner_number crt_inner_search(crt_inner_sample *self, crt_inner_number guess, crt_inner_number spread)
            {
                crt_inner_inverse inverse_sigma = crt_inner_inverse_of(spread > 0 ? spread : 1);
                crt_inner_number start = crt_inner_confine(guess);
                crt_inner_number best = start;
                crt_inner_number least = -1;
                for (int set = 0; set < {{Literals.Digits(sets.Length)}}; set++)
                {
                    self->kept = crt_inner_sets[set].kept;
                    if ((self->kept & ~self->present) != 0 || crt_inner_gaps(self) < crt_inner_sets[set].least_gaps) continue;

                    int i = crt_inner_sets[set].quietest;
                    const crt_inner_row *row = &crt_inner_rows[i];
                    crt_inner_number offset = crt_inner_centre(self->places[i] - start, row->period);
                    crt_inner_number stride = offset > 0 ? -row->period : row->period;
                    crt_inner_inverse both = crt_inner_inverse_of(spread + row->deviation);
                    int misses = 0;
                    for (int32_t k = 0; misses < 2; k++)
                    {
                        crt_inner_number anchor = start + offset + stride * (crt_inner_number)(k % 2 == 0 ? -k / 2 : (k + 1) / 2);
                        if (spread > 0 && least >= 0 && crt_inner_squared_z_score(anchor - start, both) >= least) break;

                        misses = {{isInReach}} ? 0 : misses + 1;
                        if (misses > 0) continue;

                        crt_inner_fold(self, anchor);
                        crt_inner_average(self, anchor);
                        crt_inner_number cost = self->cost + (spread > 0 ? crt_inner_squared_z_score(crt_inner_apart(guess, self->place), inverse_sigma) : 0);
                        best = least < 0 || cost < least ? self->place : best;
                        least = least < 0 ? cost : crt_inner_least(least, cost);
                    }
                }

                return best;
            }

            // A guess and its spread as distances. One that cannot be used gets a spread of 0.
            static inline crt_inner_number crt_inner_spread({{types.Value}} guess, {{types.Value}} spread, crt_inner_number *place)
            {
                bool is_usable = spread > 0{{(_scheme.IsReal ? " && isfinite(guess)" : "")}};
                *place = is_usable ? {{numbers.Place("guess")}} : 0;
                return is_usable ? crt_inner_distance(spread) : 0;
            }

            // The value of the folding that best fits the readings and a guess, whose standard deviation is spread.
            // A spread that is not positive means no guess.
            static inline {{types.Value}} crt_reconstruct_near({{types.Sample}}, {{types.Value}} guess, {{types.Value}} spread)
            {
                crt_inner_sample sample;
                crt_inner_load(&sample, {{types.SampleArguments}});
                if (crt_inner_gaps(&sample) > {{Literals.Digits(_spares)}}) return {{types.Nothing}};

                crt_inner_number place;
                crt_inner_number distance = crt_inner_spread(guess, spread, &place);
                return crt_inner_finish(crt_inner_search(&sample, place, distance));
            }
            """;
    }
}
