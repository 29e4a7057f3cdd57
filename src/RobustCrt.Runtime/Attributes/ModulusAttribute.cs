using System.Diagnostics;

namespace RobustCrt;

/// <summary>Marks a field, property or record parameter that holds a reading, in a type with <see cref="ModuliAttribute"/>.</summary>
/// <param name="modulus">The modulus of the reading.</param>
[Conditional(ReconstructionAttribute.KeepSymbol)]
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter, Inherited = false)]
public sealed class ModulusAttribute(long modulus) : Attribute
{
    /// <summary>The modulus of the reading.</summary>
    public long Modulus { get; } = modulus;

    /// <summary>The reading at value 0.</summary>
    public long Offset { get; set; }
}
