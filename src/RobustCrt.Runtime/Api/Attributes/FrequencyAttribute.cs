using System.Diagnostics;

namespace RobustCrt;

/// <summary>Marks a field, property or record parameter that holds a reading, in a type with <see cref="FrequenciesAttribute"/>.</summary>
/// <param name="frequency">The reading's cycles over the type's span, such as a gear ratio.</param>
[Conditional(ReconstructionAttribute.KeepSymbol)]
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter, Inherited = false)]
public sealed class FrequencyAttribute(double frequency) : Attribute
{
    /// <summary>The reading's cycles over the type's span.</summary>
    public double Frequency { get; } = frequency;

    /// <inheritdoc cref="PeriodAttribute.FullScale"/>
    public double FullScale { get; set; }

    /// <inheritdoc cref="PeriodAttribute.Offset"/>
    public double Offset { get; set; }
}
