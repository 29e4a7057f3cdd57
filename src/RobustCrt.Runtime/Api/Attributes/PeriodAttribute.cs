using System.Diagnostics;

namespace RobustCrt;

/// <summary>Marks a field, property or record parameter that holds a reading, in a type with <see cref="PeriodsAttribute"/>.</summary>
/// <param name="period">The period of the reading, in the value's unit.</param>
[Conditional(ReconstructionAttribute.KeepSymbol)]
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter, Inherited = false)]
public sealed class PeriodAttribute(double period) : Attribute
{
    /// <summary>The period of the reading, in the value's unit.</summary>
    public double Period { get; } = period;

    /// <summary>The reading that equals one whole period, in place of the type's. Negative where it counts backwards.</summary>
    public double FullScale { get; set; }

    /// <summary>What the reading shows at the value 0.</summary>
    public double Offset { get; set; }
}
