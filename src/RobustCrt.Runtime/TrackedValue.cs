namespace RobustCrt;

/// <summary>What a tracker believes after a sample.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
/// <param name="Value">The latest value of the best history. Before the first valid sample it is NaN, or the least value for integers.</param>
/// <param name="Margin">The cost by which the next best history trails: near 0 it is a toss-up, and above 20 it is safe.</param>
public readonly record struct TrackedValue<T>(T Value, double Margin);
