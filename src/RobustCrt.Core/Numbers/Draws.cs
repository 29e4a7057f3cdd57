namespace RobustCrt.Numbers;

/// <summary>Random numbers of the distributions that <see cref="Random"/> lacks.</summary>
internal static class Draws
{
    /// <summary>With a standard deviation of 1, by the method of Box and Muller.</summary>
    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
