using System.Globalization;
using System.Numerics;
using System.Reflection;
using RobustCrt.Tests.Headers;

namespace RobustCrt.Tests.Devices;

public class EncodeTests
{
    /// <summary>Two of each kind of device.</summary>
    private const int Devices = 12;

    [Theory]
    [InlineData("generated")]
    [InlineData("nano")]
    [InlineData("run time")]
    public void ReadingsFitTheirValueAndDecodeToIt(string backEnd)
    {
        var random = new Random(backEnd.Length);
        DrawnDevice[] devices = Draw(random, backEnd == "run time" ? Effort.Of(10 * Devices) : Devices);
        Compiler compiler = backEnd == "nano" ? NanoCompiler.Create() : new();
        compiler = compiler with
        {
            Files =
            [
                .. devices
                    .Index()
                    .Where(each => each.Item.Unit is not null)
                    .Select(each => ProjectFile.Of(each.Item.Unit, $"/d{each.Index}.json")),
            ],
        };
        string[] sources = [.. devices.Select((device, i) => device.Source($"D{i}", device.Unit is null ? null : $"d{i}.json"))];
        Assembly built = backEnd == "run time" ? null : compiler.Build(backEnd == "nano" ? [.. sources, NanoCompiler.Attributes] : sources);

        foreach ((int i, DrawnDevice device) in devices.Index())
        {
            Func<double, (double[], double)> trip =
                built is not null ? Generated(built.GetType($"D{i}"), device)
                : device.IsReal ? AtRunTime(device.RealDecoder())
                : AtRunTime(device.IntegerDecoder());

            // A Reconstructor compiles its plan after 200 calls.
            foreach (double value in Values(random, device, 220))
            {
                (double[] readings, double decoded) = trip(value);
                Check(device, value, readings, decoded, share: 1e-11);
            }
        }
    }

    [CompilerFact]
    public void AHeadersReadingsFitTheirValueAndDecodeToIt()
    {
        var random = new Random(4);
        var program = new CProgram();
        static bool FitsIn64Bits(DrawnDevice device) => device.IsReal || CProgram.Header(device.IntegerDecoder()) is not null;
        foreach (DrawnDevice device in Draw(random, 2 * Devices).Where(FitsIn64Bits))
        {
            string Each(string pattern) => string.Join(", ", Enumerable.Range(0, device.Count).Select(i => pattern.Replace("#", $"{i}")));
            double[] values = Values(random, device, 50);
            string code = $"""
                reading_type {Each("r#")};
                NAME_encode((value_type)row[0], {Each("&r#")});
                printf("%.17g{string.Concat(Enumerable.Repeat(" %.17g", device.Count))}\n", (double)NAME_reconstruct{(
                    device.Unit is null ? "" : "_raw"
                )}({Each("r#")}), {Each("(double)r#")});
                """;

            // A header for reals may compute in float.
            program.Add<double>(
                device.IsReal ? device.RealDecoder() : device.IntegerDecoder(),
                code,
                [.. values.Select(value => new[] { value })],
                (n, words) =>
                {
                    double[] numbers = Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
                    Check(device, values[n], numbers[1..], numbers[0], share: 5e-6);
                }
            );
        }

        Assert.InRange(program.Count, 20, 2 * Devices);
        program.Check();
    }

    [Fact]
    public void PlainModuliGiveRemaindersOfAnyValue()
    {
        var random = new Random(2);
        Spec<long>[] specs =
        [
            .. Enumerable.Range(0, 6).Select(i => random.WithRange(new(random.Moduli(2 + i % 3, 1L << 40)))),
            new(100000300, 100003300, 100003700),
            new((1L << 61) - 1, 1L << 60) { Max = 1000 },
        ];
        foreach (Engines<long, BigInteger> engines in specs.Build())
        {
            MethodInfo encode = engines.Type.GetNestedType("Crt").GetMethod("Encode");
            Type type = encode.GetParameters()[0].ParameterType;
            BigInteger most =
                type == typeof(int) ? int.MaxValue
                : type == typeof(long) ? long.MaxValue
                : BigInteger.Pow(7, 40);
            foreach (BigInteger value in new[] { engines.Runtime.Min, engines.Runtime.Max, -1, most, -most - 1 })
            {
                object[] arguments = new object[1 + engines.Spec.Count];
                arguments[0] = type == typeof(BigInteger) ? value : Convert.ChangeType((long)value, type, null);
                encode.Invoke(null, arguments);

                long[] expected = [.. engines.Spec.Sizes.Select(modulus => (long)((value % modulus + modulus) % modulus))];
                Assert.Equal(expected, arguments[1..].Select(reading => Convert.ToInt64(reading, null)));
                Assert.Equal(expected, engines.Runtime.Encode(value));
            }
        }
    }

    [Theory]
    [InlineData("readonly partial record struct D([Period(19)] ushort A, [Period(21)] ushort B);", "3072 2779")]
    [InlineData("partial record D([Period(19)] float A, [Period(21)] decimal B, string Name = null);", "3072 2779")]
    [InlineData("partial class D { [Period(19)] public required int A { get; init; } [Period(21)] public long B; }", "3072 2779")]
    [InlineData(
        "partial class D { [Period(19)] readonly int _a; [Period(21)] readonly int _b; D(int b, int a) => (_a, _b) = (a, b); public int A => _a; public int B => _b; }",
        "3072 2779"
    )]
    [InlineData("partial record D([Period(19, FullScale = 256)] sbyte A, [Period(21, FullScale = 65536)] short B);", "-64 -21065")]
    [InlineData("partial record D([Period(14.2501)] int A, [Period(21)] int B, [Period(3)] int @class);", "0 2779")]
    public void ADomainTypeIsMadeByItsConstructorOrAnInitializer(string declaration, string expected)
    {
        // 14.25 is three quarters of 19, and 0.67857 of 21.
        string source = $$"""
            using RobustCrt;
            [Periods(FullScale = 4096, Max = 100)] {{declaration}}
            public static class Use { public static string Run() { D d = D.Crt.Encode(14.25); return $"{d.A:0} {d.B:0}"; } }
            """;
        Assert.Equal(expected, new Compiler().Build(source).GetType("Use").GetMethod("Run").Invoke(null, []));
    }

    [Theory]
    [InlineData("partial record D([Period(19)] int A, [Period(21)] int B, string Name);")]
    [InlineData("abstract partial record D([Period(19)] int A, [Period(21)] int B);")]
    [InlineData("partial class D { [Period(19)] public int A => 1; [Period(21)] public int B => 2; }")]
    [InlineData("partial class D { [Period(19)] public int A; [Period(21)] public int B; public required string Name; }")]
    public void ATypeThatNeedsMoreThanItsReadingsGetsOnlyTheOutArguments(string declaration)
    {
        Type crt = new Compiler().Build($"using RobustCrt; [Periods(FullScale = 4096)] public {declaration}").GetType("D+Crt");
        Assert.Equal(typeof(void), Assert.Single(crt.GetMethods(), method => method.Name == "Encode").ReturnType);
    }

    [Fact]
    public void AValueThatIsNotFiniteGivesMissingReadings() =>
        Assert.All(new[] { double.NaN, double.PositiveInfinity }, value =>
            Assert.Equal([double.NaN, double.NaN], Reconstructor.ForPeriods([7.0, 9]).Encode(value))
        );

    private static DrawnDevice[] Draw(Random random, int count) => [.. Enumerable.Range(0, count).Select(i => DrawnDevice.Draw(random, i))];

    private static double[] Values(Random random, DrawnDevice device, int count) =>
        [
            device.Min,
            device.Max,
            .. Enumerable
                .Range(0, count)
                .Select(_ => device.Min + Math.Round(random.NextDouble() * (device.Max - device.Min), device.IsReal ? 4 : 0)),
        ];

    /// <summary>An integer is off by half a count, and by a little more under a ripple, whose slope stretches that rounding.</summary>
    private static void Check(DrawnDevice device, double value, double[] readings, double decoded, double share)
    {
        double counts = Math.Abs(device.FullScales[0]);
        double allowed =
            device.IsReal ? share * counts
            : device.Unit is null ? 0.5 + 1e-6
            : 0.75;
        Assert.All(readings, reading => Assert.True(reading >= 0 && reading < counts, $"{reading} is not within one period."));
        Assert.InRange(device.Miss(value, readings), 0, allowed);

        // A corrected integer is rounded once more.
        double valuesInACount = device.Teeth.Max() * device.Tooth / counts;
        Assert.Equal(
            value,
            decoded,
            (allowed + (device.IsReal || device.Unit is null ? 0 : 0.5)) * valuesInACount + (device.IsReal ? 0 : 0.5)
        );
    }

    private static Func<double, (double[], double)> AtRunTime<T>(Reconstructor<T, T> decoder)
        where T : struct, INumber<T> =>
        value =>
        {
            T[] readings = decoder.Encode(T.CreateChecked(value));
            return ([.. readings.Select(double.CreateChecked)], double.CreateChecked(decoder.Reconstruct(readings)));
        };

    private static Func<double, (double[], double)> Generated(Type type, DrawnDevice device) =>
        value =>
        {
            object argument = device.IsReal ? value : (object)(int)value;
            object sample = type.GetNestedType("Crt").GetMethod("Encode", [argument.GetType()]).Invoke(null, [argument]);
            double[] readings = [.. type.GetFields().Select(field => Convert.ToDouble(field.GetValue(sample), null))];
            return (readings, Convert.ToDouble(type.GetMethod("Reconstruct", []).Invoke(sample, []), null));
        };
}
