namespace RobustCrt.Tests.Decoding;

/// <summary>What only the run-time API has. Every other test here also checks it against the generated code.</summary>
public class ReconstructorTests
{
    [Fact]
    public void ABadDeclarationThrowsTheAnalyzersMessage()
    {
        static string Message(Action create) => Assert.Throws<ArgumentException>(create).Message;
        Assert.Equal("A modulus must be positive and finite; found -1 (RCRT002).", Message(() => Reconstructor.ForModuli([4, -1])));
        Assert.Contains("ForLargeModuli", Message(() => Reconstructor.ForModuli([4294967311, 4294967357])));
        Assert.Contains("Span applies only to frequencies", Message(() => Reconstructor.ForPeriods([4, 6], new() { Span = 2 })));
        Assert.Contains("one number for each", Message(() => Reconstructor.ForPeriods([4, 6], new() { Offsets = [1] })));
        Assert.Throws<ArgumentNullException>(() => Reconstructor.ForModuli(null));
    }

    [Fact]
    public void WrongLengthsThrowBeforeAnythingIsWritten()
    {
        Reconstructor<long, long> decoder = Reconstructor.ForModuli([180, 220]);
        long[] values = [-1, -1];
        Assert.Throws<ArgumentException>(() => decoder.Reconstruct(1, 2, 3));
        Assert.Throws<ArgumentException>(() => decoder.FindFolds([1, 2], new long[1]));
        long[] twoRows = [1, 2];
        long[] oneRow = [1];
        Assert.Throws<ArgumentException>(() => decoder.ReconstructMany([twoRows, oneRow], values));
        Assert.Equal([-1, -1], values);
    }

    [Fact]
    public void OffsetsAndReversedChannels()
    {
        Assert.Equal(1234, Reconstructor.ForModuli([180, 220], new() { Offsets = [100, -1] }).Reconstruct(74, 133));
        Reconstructor<double, double> reals = Reconstructor.ForPeriods([180, 220], new() { FullScales = [360, -22], Offsets = [10, 5] });
        Assert.Equal(1234, reals.Reconstruct(318, 5 - 13.4), 1e-9);
    }

    [Fact]
    public void ThreadsCanShareOne()
    {
        Reconstructor<long, long> decoder = Reconstructor.ForModuli([560, 480, 210]);
        Parallel.For(0, 100_000, k => Assert.Equal(k % 3360, decoder.Reconstruct(k + 30, k - 30, k)));
    }

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void ExtremeDeclarationsArePlannedOrRefused()
    {
        double[] sizes =
        [
            1e-31,
            1e-30,
            1e-12,
            0.1,
            1,
            1 + 1e-15,
            1 + 1e-9,
            Math.E,
            3,
            4096,
            1e9 + 7,
            1e12,
            1e30,
            double.MaxValue,
            0,
            -1,
            double.NaN,
        ];
        var random = new Random(1);
        double? Maybe() => random.Next(3) == 0 ? sizes[random.Next(sizes.Length)] : null;
        int planned = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            int count = random.Next(2, 5);
            int first = random.Next(sizes.Length - 6);
            var spec = new Spec<double>(random.GetItems(sizes[first..(first + 5)], count))
            {
                AreFrequencies = random.Next(2) == 0,
                Min = -Maybe(),
                Max = Maybe(),
                FullScale = Maybe(),
                Tolerance = Maybe(),
                Noise = random.Next(4) == 0 ? random.GetItems(sizes[3..10], count) : null,
                Method = (ReconstructionMethod)random.Next(5),
            };
            try
            {
                Reconstructor<double, double> decoder = spec.Runtime();
                double value = decoder.Reconstruct([.. spec.Sizes.Select(_ => random.NextDouble())]);
                Assert.True(value >= decoder.Min && value <= decoder.Max, $"{spec} gave {value}");
                planned++;
            }
            catch (ArgumentException error)
            {
                Assert.Matches(@"\(RCRT00\d\)\.$", error.Message);
            }
        }

        Assert.InRange(planned, 500, 19_500);
    }

    [Fact]
    public void ReadingsThatAreGivenAsArgumentsAllocateNothing()
    {
        Reconstructor<long, long> integers = Reconstructor.ForModuli([180, 220]);
        Reconstructor<double, double> reals = Reconstructor.ForPeriods([7.0, 9, 11]);
        (int count, float single, long sum) = (154, 1.5f, 0);
        void Calls() =>
            sum += integers.Reconstruct(count, 134) + integers.Decode(154L, 134L).Value + (long)reals.Decode(single, 1.5, 1.5).Value;

        // Each method is compiled after 200 calls.
        Assert.Equal(0, Allocations.Of(Calls, warmUp: 300));
        Assert.Equal(400 * (1234 + 1234 + 1), sum);
    }

    [Fact]
    public void ArgumentsStillWorkInAnExpressionTreeAndThroughAMethodGroup()
    {
        Reconstructor<long, long> decoder = Reconstructor.ForModuli([180, 220]);
        System.Linq.Expressions.Expression<Func<int, long>> query = first => decoder.Reconstruct(first, 134);
        var decode = decoder.Decode;
        Assert.Equal((1234, 1234), (query.Compile()(154), decode(154, 134).Value));
        Assert.Throws<ArgumentException>(() => decoder.Reconstruct(154, 134, 1));
        Assert.Throws<ArgumentException>(() => decoder.Reconstruct(154.5, 134));
    }

    [Fact]
    public void AnInvalidResultGoesThroughJsonAndBack()
    {
        static T Copied<T>(T result) => System.Text.Json.JsonSerializer.Deserialize<T>(System.Text.Json.JsonSerializer.Serialize(result));

        Reconstructor<double, double> decoder = Reconstructor.ForPeriods([7.0, 9], new() { Sigma = 0.1 });
        Assert.Equal(new(double.NaN, ReconstructionStatus.InvalidInput, double.NaN), Copied(decoder.Decode(double.NaN, 1)));
        Assert.Equal(double.NaN, Copied(decoder.CreateTracker(1).Update(double.NaN, 1)).Value);
    }
}
