using System.Diagnostics;

namespace RobustCrt;

/// <summary>
/// Declares one stage. Groups may overlap. The last stage joins the groups that no other group
/// names, in declared order, and then the ungrouped moduli.
/// </summary>
/// <param name="members">Moduli, names of other groups, or names of members that hold readings.</param>
[Conditional(ReconstructionAttribute.KeepSymbol)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class ModuliGroupAttribute(params object[] members) : Attribute
{
    /// <summary>What the stage joins.</summary>
    public IReadOnlyList<object> Members { get; } = members;

    /// <summary>The name by which other groups refer to this one.</summary>
    public string? Name { get; set; }
}
