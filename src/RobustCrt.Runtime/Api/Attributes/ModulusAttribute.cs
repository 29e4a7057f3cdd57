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

    /// <summary>What the reading shows at the value 0.</summary>
    public long Offset { get; set; }

    /// <summary>
    /// The counts in one period, which must divide the modulus: a 12-bit encoder on 19 teeth has the modulus
    /// 19 * 4096 and the full scale 4096. Negative where it counts backwards. The modulus itself by default.
    /// </summary>
    public long FullScale { get; set; }
}
