using System.Globalization;

namespace RobustCrt.Tests.Headers;

/// <summary>Random declarations give in C what they give in C#.</summary>
public class CAnswerTests
{
    private const int Rows = 200;

    private const string DecodeIntegers = """
        value_type value;
        int fits = NAME_try_reconstruct(READINGS, &value);
        NAME_result result = NAME_decode(READINGS);
        printf("%lld %lld %lld %d %d\n", (long long)NAME_reconstruct(READINGS), (long long)value, (long long)result.value, !fits, (int)result.status);
        """;

    private const string DecodeReals = """
        value_type value;
        int fits = NAME_try_reconstruct(READINGS, &value);
        NAME_result result = NAME_decode(READINGS);
        printf("%.17g %.17g %.17g %d %d %.17g\n", (double)NAME_reconstruct(READINGS), (double)value, (double)result.value,
            fits, (int)result.status, (double)result.residual);
        """;

    private static readonly long[] Magnifications = [1, 1, 1, 64, 4096, 1_000_003, 1L << 33];
    private static readonly double[] ExtremeReals =
    [
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        3e38,
        -3e38,
        1e-44,
        -0.0,
    ];

    [CompilerFact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void IntegersAgreeBitForBit()
    {
        var random = new Random(15);
        var program = new CProgram();
        var seen = new HashSet<object>();
        for (int tries = 0; tries < 60; tries++)
        {
            (Reconstructor<long, long> decoder, Func<long, long[]> read) = Integers(random, sigma: null);
            if (CProgram.Header(decoder) is not { } header)
            {
                continue;
            }

            bool isLong = header.Contains("_reconstruct(int64_t", StringComparison.Ordinal);
            (long least, long most) = isLong ? (long.MinValue, long.MaxValue) : (int.MinValue, int.MaxValue);
            long Near(long reading) => Math.Clamp(reading + (long)(2.5 * decoder.ErrorBound * (random.NextDouble() - 0.5)), least, most);
            long Extreme(long reading) => random.GetItems([least, least + 1, -1, 0, most, reading, random.NextInt64(least, most)], 1)[0];
            long[] Row(int n)
            {
                long value = n % 5 == 0 ? random.GetItems([decoder.Min, decoder.Max], 1)[0] : random.NextInt64(decoder.Min, decoder.Max);
                return [.. read(value).Select(reading => n % 2 == 0 ? Near(reading) : Extreme(reading))];
            }

            long[][] rows = [.. Enumerable.Range(0, Rows).Select(Row)];

            // A header that cannot hold the search has only the stages, and says so.
            Reconstructor<long, long> twin = header.Replace("\n// ", " ").Contains("has only the stages", StringComparison.Ordinal)
                ? new(decoder.Plan with { Fallback = null })
                : decoder;
            Reconstruction<long>[] expected = [.. rows.Select(row => twin.Decode(row))];
            seen.UnionWith([decoder.Method, isLong, .. expected.Select(each => (object)each.Status)]);
            program.Add(decoder, DecodeIntegers, rows, (n, words) =>
            {
                (long value, int status) = (expected[n].Value, (int)expected[n].Status);
                Assert.Equal([value, value, value, status, status], words.Select(Whole));
            });
        }

        Assert.InRange(program.Count, 40, 60);
        Assert.Superset(
            new HashSet<object>
            {
                ReconstructionMethod.Lattice,
                ReconstructionMethod.TwoStage,
                true,
                false,
                ReconstructionStatus.Inconsistent,
            },
            seen
        );
        program.Check();
    }

    [CompilerFact]
    public void StagesFallBackOnTheSameLeastSquares()
    {
        var random = new Random(37);
        var program = new CProgram();
        foreach (Spec<long> spec in Decoding.FallbackTests.Drawn(random, count: 12))
        {
            Reconstructor<long, long> decoder = Reconstructor.ForModuli(spec.Sizes, spec.Options());
            long[][] rows = [.. Enumerable.Range(0, Rows).Select(_ => Decoding.FallbackTests.Noisy(spec, decoder.ErrorBound, random))];
            program.Add(decoder, DecodeIntegers, rows, (n, words) => Assert.Equal(decoder.Reconstruct(rows[n]), Whole(words[0])));
        }

        program.Check();
    }

    [CompilerFact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void RealsAgreeWithinRounding()
    {
        var random = new Random(16);
        var program = new CProgram();
        var types = new HashSet<bool>();
        while (program.Count < 16)
        {
            Spec<double> spec = random.Reals(random.Next(2, 5));
            Reconstructor<double, double> decoder = Reals(spec);
            bool isSingle = CProgram.Header(decoder).Contains("_reconstruct(float", StringComparison.Ordinal);
            types.Add(isSingle);

            // Every fourth row is extreme. Doubles are also compared on errors past the bound, where floats could settle a near tie otherwise.
            double[] Row(int n)
            {
                double reach = n % 4 == 1 && !isSingle ? 3 : 0.99;
                double[] errors = [.. decoder.ErrorBounds.Select(bound => reach * bound * (2 * random.NextDouble() - 1))];
                double[] row = spec.Readings(decoder.Min + (decoder.Max - decoder.Min) * random.NextDouble(), errors);
                row[random.Next(row.Length)] += n % 4 == 3 ? random.GetItems(ExtremeReals, 1)[0] : 0;
                return row;
            }

            double[][] rows = [.. Enumerable.Range(0, Rows).Select(Row)];
            double slack = (isSingle ? 1e-6 : 1e-12) * Math.Max(decoder.Max - decoder.Min, Math.Max(-decoder.Min, spec.Periods().Max()));
            program.Add(decoder, DecodeReals, rows, (n, words) =>
            {
                Reconstruction<double> expected = decoder.Decode(rows[n]);
                double[] got = [.. words.Select(Real)];
                Assert.Equal([got[0], got[0], got[4] == 0 ? 1 : 0], got[1..4]);
                if (expected.Status == ReconstructionStatus.InvalidInput)
                {
                    Assert.Equal([double.NaN, 2, double.NaN], new[] { got[0], got[4], got[5] });
                    return;
                }

                Assert.InRange(got[0], decoder.Min, decoder.Max);
                if (!isSingle || rows[n].All(reading => Math.Abs(reading) < 1e30))
                {
                    Assert.Equal(0, Apart(spec, decoder, got[0], expected.Value), 2 * slack);
                    Assert.Equal((int)expected.Status, got[4]);
                    Assert.Equal(expected.Residual, got[5], 0.01);
                }
            });
        }

        Assert.Equal(2, types.Count);
        program.Check();
    }

    [CompilerFact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void TheGuessAndTheTrackerAgree()
    {
        const string Track = """
            static NAME_tracker tracker;
            if (n == 0) NAME_tracker_init(&tracker, (value_type)STEP);
            if (n == 100) NAME_tracker_reset(&tracker);
            if (n % 7 == 3) NAME_tracker_elapse(&tracker, (int16_t)(n % 4));
            NAME_tracked tracked = n % 11 == 5 ? NAME_tracker_update_one(&tracker, 1, (value_type)row[1])
                : n % 3 == 0 ? NAME_tracker_update_near(&tracker, READINGS, GUESS) : NAME_tracker_update(&tracker, READINGS);
            printf("%.17g %.17g %.17g %d\n", (double)NAME_reconstruct_near(READINGS, GUESS), (double)tracked.value, (double)tracked.margin, (int)tracked.status);
            """;
        var random = new Random(17);
        var program = new CProgram();
        int rescued = 0;

        void Add<T>(Reconstructor<T, T> decoder, T[][] rows, T step, Func<double, double, double> apart, double slack)
            where T : struct, System.Numerics.INumber<T>
        {
            Reconstructor<T, T>.Tracker tracker = decoder.CreateTracker(double.CreateChecked(step));
            (double Near, double Tracked, double Margin, int Status) Answer(T[] row, int n)
            {
                (T[] readings, T guess, double spread) = (row[..^2], row[^2], double.CreateChecked(row[^1]));
                if (n == 100)
                {
                    tracker.Reset();
                }

                double near = double.CreateChecked(decoder.ReconstructNear(readings, guess, spread));
                if (n % 7 == 3)
                {
                    tracker.Elapse(n % 4);
                }

                TrackedValue<T> tracked =
                    n % 11 == 5 ? tracker.UpdateOne(1, readings[1])
                    : n % 3 == 0 ? tracker.Update(readings, guess, spread)
                    : tracker.Update(readings);
                rescued += Math.Abs(apart(near, double.CreateChecked(decoder.Reconstruct(readings)))) > spread ? 1 : 0;
                return (near, double.CreateChecked(tracked.Value), tracked.Margin, (int)tracked.Status);
            }

            (double Near, double Tracked, double Margin, int Status)[] expected = [.. rows.Select(Answer)];
            program.Add(decoder, Track.Replace("STEP", step.ToString(null, CultureInfo.InvariantCulture)), rows, (n, words) =>
            {
                Assert.Equal(double.IsNaN(expected[n].Near) ? double.NaN : 0, apart(expected[n].Near, Real(words[0])), slack);

                // A margin sums the roundings of many samples, and an integer one is rounded down.
                Assert.Equal(double.IsNaN(expected[n].Tracked) ? double.NaN : 0, apart(expected[n].Tracked, Real(words[1])), slack);
                Assert.InRange(expected[n].Margin - Real(words[2]), -0.5, slack == 0 ? 1.5 : 0.5);
                Assert.Equal(expected[n].Status, Whole(words[3]));
            });
        }

        // The turret's kind of declaration: noise that passes the bound, but is small beside each period, as a sweep needs.
        foreach (long[] teeth in new long[][] { [19, 21], [31, 37], [7, 11, 13], [16, 17, 19] })
        {
            foreach (bool isCircle in new[] { false, true })
            {
                long[] moduli = [.. teeth.Select(count => count * 4096)];
                long period = teeth.Aggregate(4096L, (a, b) => a * b);
                long min = random.NextInt64(-period, period);
                long max = min + (isCircle ? period - 1 : period / 2);
                long[] offsets = [.. teeth.Select(_ => random.NextInt64(4096))];
                double[] scales = [.. teeth.Select((_, i) => i == 1 ? -4096.0 : 4096)];
                ReconstructorOptions<T> Options<T>(double? sigma)
                    where T : struct, System.Numerics.INumber<T> =>
                    new()
                    {
                        Min = T.CreateChecked(min),
                        Max = isCircle ? null : T.CreateChecked(max),
                        FullScales = scales,
                        Offsets = [.. offsets.Select(T.CreateChecked)],
                        Sigma = sigma,
                    };

                double sigma = Math.Round(0.8 * Reconstructor.ForModuli(moduli, Options<long>(null)).ErrorBound);
                long[] Row(int n)
                {
                    // It runs into an end of the range or round the circle, and jumps once.
                    long truth = (n < 150 ? max - 20_000 : min + period / 4) + 300 * n;
                    truth = isCircle ? truth : Math.Min(truth, max);
                    long Error() => (long)(2 * sigma * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5));
                    IEnumerable<long> readings = teeth.Select((count, i) => Math.Sign(scales[i]) * truth / count + offsets[i] + Error());
                    return [.. readings, truth + random.Next(-20_000, 20_000), 30_000];
                }

                long[][] rows = [.. Enumerable.Range(0, Rows).Select(Row)];
                Add(Reconstructor.ForModuli(moduli, Options<long>(sigma)), rows, 300, (a, b) => a - b, slack: 0);

                double[][] reals = [.. rows.Select((row, n) => row.Select((x, i) => n % 40 == 7 && i == 0 ? double.NaN : x).ToArray())];
                Reconstructor<double, double> real = Reconstructor.ForPeriods([.. moduli.Select(x => (double)x)], Options<double>(sigma));
                Add(
                    real,
                    reals,
                    300,
                    (a, b) => double.IsNaN(a) && !double.IsNaN(b) ? 1e9 : BruteForce.Around(a - b, period),
                    1e-5 * period
                );
            }
        }

        // With spares, a tenth of the readings are wild, and of reals a tenth are missing.
        long[] periods = [980, 1020, 1200, 1280, 1400];
        long[] Faulty(int n) =>
            [
                .. periods.Select(period => random.Next(10) == 0 ? random.NextInt64(period) : 7000 + 9 * n + random.Next(-12, 13)),
                7000 + 9 * n,
                50,
            ];
        long[][] faulty = [.. Enumerable.Range(0, Rows).Select(Faulty)];
        double[][] gaps = [.. faulty.Select(row => row.Select((x, i) => i < 5 && random.Next(10) == 0 ? double.NaN : x).ToArray())];
        Add(
            Reconstructor.ForModuli(
                periods,
                new()
                {
                    Max = 15000,
                    Spares = 2,
                    Sigma = 8,
                }
            ),
            faulty,
            10,
            (a, b) => a - b,
            slack: 0
        );
        Add(
            Reconstructor.ForPeriods(
                [.. periods.Select(x => (double)x)],
                new()
                {
                    Max = 15000,
                    Spares = 2,
                    Sigma = 8,
                }
            ),
            gaps,
            10,
            (a, b) => a - b,
            0.01
        );

        Assert.InRange(rescued, 100, int.MaxValue);
        program.Check();
    }

    [CompilerFact]
    public void AnyGuessGivesAValueInRange()
    {
        const string Track = """
            static NAME_tracker tracker;
            value_type extremes[] = { GUESS };
            if (n % 4 == 0) NAME_tracker_init(&tracker, extremes[1]);
            printf("%lld %lld\n", (long long)NAME_reconstruct_near(READINGS, GUESS), (long long)NAME_tracker_update_near(&tracker, READINGS, GUESS).value);
            """;
        var random = new Random(18);
        var program = new CProgram();
        long[] extremes = [long.MinValue, long.MaxValue, int.MinValue, int.MaxValue, -1, 0, 1];
        while (program.Count < Effort.Of(10))
        {
            (Reconstructor<long, long> decoder, _) = Integers(random, sigma: random.GetItems([0.05, 3, 1e6], 1)[0]);
            if (CProgram.Header(decoder) is not null)
            {
                long[][] rows = [.. Enumerable.Range(0, 60).Select(_ => random.GetItems(extremes, decoder.Count + 2))];
                program.Add(decoder, Track, rows, (_, words) =>
                    Assert.All(words, word => Assert.InRange(Whole(word), decoder.Min, decoder.Max))
                );
            }
        }

        program.Check();
    }

    /// <summary>A declaration, and the readings that it has at a value.</summary>
    private static (Reconstructor<long, long>, Func<long, long[]>) Integers(Random random, double? sigma)
    {
        int count = random.Next(2, 6);
        long[] teeth = random.Moduli(count, sigma is null ? 100_000_000 : 2000);
        long magnification = random.GetItems(Magnifications, 1)[0];
        var spec = new Spec<long>([.. teeth.Select(size => size * magnification)]) { Noise = random.Noise(count) };
        spec = random.Next(4) switch
        {
            0 => spec with { Groups = random.Groups(spec.Sizes) },
            1 => spec with { Method = ReconstructionMethod.MultiStage },
            _ => spec,
        };
        ReconstructorOptions<long> options = random.WithRange(spec).Options();
        bool hasScales = magnification > 1 && random.Next(2) == 0;
        long[] scales = [.. spec.Sizes.Select(size => hasScales ? random.GetItems([magnification, -magnification], 1)[0] : size)];
        long[] offsets = [.. scales.Select(scale => random.Next(2) * random.NextInt64(Math.Abs(scale)))];
        options.FullScales = hasScales ? [.. scales.Select(scale => (double)scale)] : null;
        options.Offsets = offsets;
        options.Sigma = sigma;
        options.Tolerance = random.Next(4) == 0 ? 1 : null;
        return (Reconstructor.ForModuli(spec.Sizes, options), value =>
            [.. scales.Select((scale, i) => (value / (spec.Sizes[i] / scale) + offsets[i]) % scale)]
        );
    }

    private static Reconstructor<double, double> Reals(Spec<double> spec) =>
        spec.AreFrequencies
            ? Reconstructor.ForFrequencies(spec.Sizes, spec.Options())
            : Reconstructor.ForPeriods(spec.Sizes, spec.Options());

    private static double Apart(Spec<double> spec, Reconstructor<double, double> decoder, double a, double b) =>
        spec.Max is null ? BruteForce.Around(a - b, decoder.Period) : a - b;

    private static long Whole(string word) => long.Parse(word, CultureInfo.InvariantCulture);

    private static double Real(string word) => double.Parse(word.Replace("inf", "Infinity"), CultureInfo.InvariantCulture);
}
