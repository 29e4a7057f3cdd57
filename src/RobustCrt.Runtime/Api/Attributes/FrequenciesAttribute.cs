using System.Diagnostics;

namespace RobustCrt;

/// <summary>Generates code that recovers a real quantity from its noisy phases at several frequencies.</summary>
/// <param name="frequencies">From 2 to 32 frequencies, in cycles over <see cref="Span"/>, or none where members carry <see cref="FrequencyAttribute"/>.</param>
[Conditional(KeepSymbol)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class FrequenciesAttribute(params double[] frequencies) : RealReconstructionAttribute
{
    /// <summary>The frequencies, in the order of the readings.</summary>
    public IReadOnlyList<double> Frequencies { get; } = frequencies;

    /// <summary>The length over which cycles are counted: frequency f has the period Span / f.</summary>
    public double Span { get; set; } = 1;
}
