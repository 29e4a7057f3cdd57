namespace RobustCrt.Numbers;

/// <summary>Arithmetic on vectors of doubles. Sums run from first to last, so that they round the same way on every runtime.</summary>
internal static class Vectors
{
    /// <summary>Each part times its own factor.</summary>
    public static double[] Scale(double[] vector, double[] factors) => [.. vector.Select((part, i) => part * factors[i])];

    /// <summary>Each part over its own divisor.</summary>
    public static double[] Divide(double[] vector, double[] divisors) => [.. vector.Select((part, i) => part / divisors[i])];

    public static double SumOfMagnitudes(double[] vector) => vector.Sum(Math.Abs);

    public static double SquaredLength(double[] vector) => Dot(vector, vector);

    public static double Length(double[] vector) => Math.Sqrt(SquaredLength(vector));

    /// <summary>The dot product over the parts of the first vector, which may be the shorter.</summary>
    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Takes a multiple of one vector off another, in place.</summary>
    public static void Subtract(double[] from, double times, double[] vector)
    {
        for (int i = 0; i < from.Length; i++)
        {
            from[i] -= times * vector[i];
        }
    }
}
