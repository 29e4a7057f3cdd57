namespace RobustCrt.Tests.Decoding;

public class PhaseStepsTests
{
    [Theory]
    [InlineData(3, 1)]
    [InlineData(3, 2051)]
    [InlineData(4, 2048)]
    [InlineData(12, 777)]
    public void EveryTypeAgreesWithAtan2AndAllocatesNothing(int steps, int length)
    {
        var random = new Random(steps);
        byte[][] bytes =
        [
            .. Enumerable.Range(0, steps).Select(_ => Enumerable.Range(0, length).Select(_ => (byte)random.Next(256)).ToArray()),
        ];
        ushort[][] bright = [.. bytes.Select(image => Array.ConvertAll(image, light => (ushort)(65_000 + light)))];
        float[][] floats = [.. bytes.Select(image => Array.ConvertAll(image, light => light - 100f))];
        (float[] phases, float[] amplitudes) = (new float[length], new float[length]);
        Action[] calls =
        [
            () => PhaseSteps.Demodulate(bytes, phases, amplitudes),
            () => PhaseSteps.Demodulate(bright, phases, amplitudes),
            () => PhaseSteps.Demodulate(floats, phases, amplitudes),
        ];
        foreach (Action call in calls)
        {
            Assert.Equal(0, Allocations.Of(call, warmUp: 2));
            for (int pixel = 0; pixel < length; pixel++)
            {
                double cosine = bytes.Select((image, k) => image[pixel] * Math.Cos(2 * Math.PI * k / steps)).Sum();
                double sine = -bytes.Select((image, k) => image[pixel] * Math.Sin(2 * Math.PI * k / steps)).Sum();
                Assert.InRange(phases[pixel], 0, 0.99999995f);
                Assert.InRange(BruteForce.Around(phases[pixel] - Math.Atan2(sine, cosine) / (2 * Math.PI), 1), 0, 1e-5);
                Assert.Equal(2 * double.Hypot(sine, cosine) / steps, amplitudes[pixel], 1e-3);
            }
        }
    }

    [Fact]
    public void ItFollowsTheStatedConventionAndKeepsWhatIsNotFinite()
    {
        float[][] images =
        [
            .. Enumerable.Range(0, 4).Select(k => Enumerable.Repeat(9 + 5 * MathF.Cos(MathF.Tau * (0.3f + k / 4f)), 33).ToArray()),
        ];
        (images[1][0], images[2][1], images[0][2], images[3][32]) = (float.NaN, float.PositiveInfinity, float.NaN, float.NegativeInfinity);
        (float[] phases, float[] amplitudes) = (new float[33], new float[33]);
        PhaseSteps.Demodulate(images, phases, amplitudes);

        Assert.All([phases[0], phases[1], phases[2], phases[32]], phase => Assert.True(float.IsNaN(phase)));
        Assert.All(phases[3..32], phase => Assert.Equal(0.3, phase, 1e-5));
        Assert.Equal(5, amplitudes[3], 1e-4);
        Assert.Throws<ArgumentException>(() => PhaseSteps.Demodulate(images[..2], phases, amplitudes));
        Assert.Throws<ArgumentException>(() => PhaseSteps.Demodulate(images, phases, new float[1]));
    }
}
