namespace RobustCrt.Tests.Support;

/// <summary>At a desk, seeded tests run a share of their cases, and those with the long trait are left out. .ci/run asks for everything.</summary>
public static class Effort
{
    /// <summary>The project file filters on this trait.</summary>
    public const string Length = "Length";

    public const string Lengthy = "Long";

    private const int ShareAtADesk = 6;

    private static readonly bool IsFull = Environment.GetEnvironmentVariable("ROBUSTCRT_LONG_TESTS") == "true";

    public static int Of(int cases) => IsFull ? cases : (cases + ShareAtADesk - 1) / ShareAtADesk;
}
