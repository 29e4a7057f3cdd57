using System.Diagnostics;

namespace RobustCrt;

/// <summary>Generates code that recovers an integer from its noisy remainders.</summary>
/// <param name="moduli">From 2 to 32 moduli, or none where members carry <see cref="ModulusAttribute"/>.</param>
[Conditional(KeepSymbol)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ModuliAttribute(params long[] moduli) : ReconstructionAttribute
{
    /// <summary>The moduli, in the order of the readings.</summary>
    public IReadOnlyList<long> Moduli { get; } = moduli;

    /// <summary>The least value. Without <see cref="Max"/>, the values lie on a circle that starts here and is one common period long.</summary>
    public long Min { get; set; }

    /// <summary>The greatest value. A shorter range tolerates more error.</summary>
    public long Max { get; set; }

    /// <summary>What each reading shows at the value 0.</summary>
    public long[]? Offsets { get; set; }
}
