// What scalar code needs of System.Math, which a board's firmware may lack. Only IsFinite is ever given NaN.
internal static class PlainMath
{
    // 2^52. From here up every double is a whole number, so adding it rounds a smaller one to the nearest even.
    private const double Whole = 4503599627370496.0;

    public static bool IsFinite(double x) => !double.IsNaN(x - x);

    public static double Abs(double x) => x < 0 ? -x : x;

    public static double Round(double x)
    {
        if (Abs(x) >= Whole)
        {
            return x;
        }

        return x < 0 ? x - Whole + Whole : x + Whole - Whole;
    }

    public static double Floor(double x)
    {
        double nearest = Round(x);
        return nearest > x ? nearest - 1 : nearest;
    }

    public static double Min(double a, double b) => a < b ? a : b;

    public static double Max(double a, double b) => a > b ? a : b;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static long Min(long a, long b) => a < b ? a : b;

    public static long Max(long a, long b) => a > b ? a : b;
}
