using System.Diagnostics;

namespace RobustCrt;

/// <summary>Generates code that recovers a real quantity from noisy readings modulo several periods.</summary>
/// <param name="periods">From 2 to 32 periods, or none where members carry <see cref="PeriodAttribute"/>.</param>
[Conditional(KeepSymbol)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class PeriodsAttribute(params double[] periods) : RealReconstructionAttribute
{
    /// <summary>The periods in the value's unit, in the order of the readings.</summary>
    public IReadOnlyList<double> Periods { get; } = periods;
}
