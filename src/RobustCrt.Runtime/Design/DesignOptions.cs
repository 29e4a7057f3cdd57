namespace RobustCrt;

/// <summary>How much a <see cref="Designer"/> returns, and how long it looks.</summary>
public sealed class DesignOptions
{
    /// <summary>How many sets to return at most. 10 by default.</summary>
    public int Top { get; set; } = 10;

    /// <summary>When to stop and return the best so far. 10 seconds by default.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How many readings each set must be able to do without. 0 by default.</summary>
    public int Spares { get; set; }
}
