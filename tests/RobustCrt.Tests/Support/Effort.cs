namespace RobustCrt.Tests.Support;

/// <summary>At a desk, seeded tests run a share of their cases, and the slowest tests are skipped. .ci/run asks for everything.</summary>
public static class Effort
{
    private const int ShareAtADesk = 6;

    public static bool IsFull { get; } = Environment.GetEnvironmentVariable("ROBUSTCRT_LONG_TESTS") == "true";

    public static string? Skip => IsFull ? null : "It is slow. Set ROBUSTCRT_LONG_TESTS=true to run it.";

    public static int Of(int cases) => IsFull ? cases : (cases + ShareAtADesk - 1) / ShareAtADesk;
}

public sealed class LongFactAttribute : FactAttribute
{
    public LongFactAttribute() => Skip = Effort.Skip;
}

public sealed class LongTheoryAttribute : TheoryAttribute
{
    public LongTheoryAttribute() => Skip = Effort.Skip;
}
