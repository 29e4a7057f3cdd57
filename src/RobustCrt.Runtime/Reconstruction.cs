namespace RobustCrt;

/// <summary>A recovered value, and how well the readings agree with each other.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
/// <param name="Value">The best estimate: always in range, or NaN where a reading is not finite.</param>
/// <param name="Status">Whether some value in range explains every reading.</param>
/// <param name="Residual">
/// The worst reading's misfit as a share of its bound, at the value in range that makes this least:
/// 0 where the readings agree exactly, and 1 at the edge of the guarantee.
/// </param>
public readonly record struct Reconstruction<T>(T Value, ReconstructionStatus Status, double Residual);
