namespace RobustCrt;

/// <summary>One way to restore the readings' whole periods, and how well it explains them.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
/// <param name="Value">The mean of the unfolded readings, in range.</param>
/// <param name="Cost">
/// Its χ²: the least sum of squared misfits over the values in range, in standard deviations. With a guess, the square of
/// the value's distance from that, in spreads, is added.
/// </param>
public readonly record struct Candidate<T>(T Value, double Cost);
