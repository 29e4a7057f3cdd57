namespace RobustCrt.Setups;

/// <summary>One row of a log, as the check of a set-up keeps it.</summary>
/// <param name="Readings">The raw readings, with NaN where one is missing.</param>
/// <param name="Value">The value that a tracker or its neighbours gave it, or NaN to decode the row alone.</param>
/// <param name="Known">Its true value, or NaN.</param>
/// <param name="Noise">What Sigma is multiplied by.</param>
/// <param name="Follows">Whether it comes after the row before it, on the same device or line.</param>
internal sealed record LogRow(double[] Readings, double Value, double Known, double Noise, bool Follows);
