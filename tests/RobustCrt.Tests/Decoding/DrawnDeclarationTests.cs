using CsCheck;

namespace RobustCrt.Tests.Decoding;

/// <summary>CsCheck draws these declarations, so a failure shrinks to a small one, and prints the seed that repeats it.</summary>
public class DrawnDeclarationTests
{
    private static readonly Gen<Drawn> Declarations =
        from teeth in Gen.Long[2, 40].ArrayUnique[2, 4]
        from factor in Gen.Long[4, 40]
        from min in Gen.Long[-3000, 3000]
        from length in Gen.Long[1, 3000]
        from value in Gen.Long[0, length]
        from errors in Gen.Double[-1, 1].Array[teeth.Length]
        let moduli = teeth.Select(count => count * factor).ToArray()
        where length < moduli.Aggregate((a, b) => a / (long)System.Numerics.BigInteger.GreatestCommonDivisor(a, b) * b) - 1
        select new Drawn(moduli, min, min + length, min + value, errors);

    [Fact]
    public void ErrorsWithinTheBoundAreSurvivedAloneInABatchAndByEveryAid() =>
        Declarations.Sample(
            drawn =>
            {
                var decoder = Reconstructor.ForModuli(
                    drawn.Moduli,
                    new()
                    {
                        Min = drawn.Min,
                        Max = drawn.Max,
                        Sigma = 1,
                    }
                );
                long most = (long)Math.Ceiling(decoder.ErrorBound) - 1;
                long[] readings = [.. drawn.Moduli.Select((_, i) => drawn.Value + (long)(most * drawn.Errors[i]))];
                long[][] columns = [.. readings.Select(reading => Enumerable.Repeat(reading, 20).ToArray())];
                long[] many = new long[20];
                long[] frame = new long[20];
                decoder.ReconstructMany(columns, many);
                decoder.ReconstructFrame(columns, 5, frame);

                Assert.Equal(ReconstructionStatus.Ok, decoder.Decode(readings).Status);
                Assert.All([decoder.Reconstruct(readings), decoder.CreateTracker(1).Update(readings).Value, .. many, .. frame], found =>
                    Assert.InRange(found - drawn.Value, -most, most)
                );
            },
            iter: Effort.Of(3000)
        );

    [Fact]
    public void OkMeansThatSomeValueExplainsTheReadings() =>
        Declarations.Sample(
            drawn =>
            {
                var decoder = Reconstructor.ForModuli(
                    drawn.Moduli,
                    new()
                    {
                        Min = drawn.Min,
                        Max = drawn.Max,
                        Method = ReconstructionMethod.Lattice,
                    }
                );
                long most = (long)Math.Ceiling(decoder.ErrorBound) - 1;
                long[] readings = [.. drawn.Errors.Select(error => drawn.Value + (long)(3 * (most + 1) * error))];
                bool isExplained = BruteForce
                    .Explanations(drawn.Moduli, drawn.Min, drawn.Max, readings, [.. readings.Select(_ => most)])
                    .Any();
                Assert.Equal(isExplained, decoder.TryReconstruct(readings, out _));
            },
            iter: Effort.Of(3000)
        );

    [Fact]
    public void NoiseThatNoValueExplainsGetsTheLeastSquaresOnALongRange()
    {
        // Close moduli leave wide holes between the values' readings. At 70 folds and more, no sweep is used.
        var cases =
            from least in Gen.Long[50, 3000]
            from steps in Gen.Long[1, 60].ArrayUnique[2, 4]
            from stretch in Gen.Long[1, 40]
            from folds in Gen.Long[70, 400]
            from min in Gen.Long[-100_000, 100_000]
            from readings in Gen.Long[0, 10_000].Array[steps.Length]
            let moduli = steps.Select(step => least + step * stretch).ToArray()
            where folds * moduli[0] < BruteForce.Lcm(moduli) - 1
            select (Moduli: moduli, Min: min, Max: min + folds * moduli[0], Readings: readings.Zip(moduli, (r, m) => r % m).ToArray());
        cases.Sample(
            drawn =>
            {
                var spec = new Support.Spec<long>(drawn.Moduli)
                {
                    Min = drawn.Min,
                    Max = drawn.Max,
                    Method = ReconstructionMethod.Lattice,
                };
                var folds = new System.Numerics.BigInteger[spec.Count];
                if (spec.Runtime().FindFolds(drawn.Readings, folds) != ReconstructionStatus.Ok)
                {
                    BruteForce.AssertLeastSquares(spec, drawn.Readings, folds);
                }
            },
            iter: Effort.Of(3000)
        );
    }

    private sealed record Drawn(long[] Moduli, long Min, long Max, long Value, double[] Errors)
    {
        public override string ToString() =>
            $"{string.Join(' ', Moduli)} from {Min} to {Max}, at {Value} with errors {string.Join(' ', Errors)}";
    }
}
