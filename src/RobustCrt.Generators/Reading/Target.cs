using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Reading;

/// <summary>Everything that the generator needs of a declared type, as plain values that compare equal across compilations.</summary>
/// <param name="Host">Where the code goes.</param>
/// <param name="Declaration">What it is to decode.</param>
/// <param name="MemberTypes">In a domain type, the keyword for the type of each member that holds a reading.</param>
/// <param name="Namesakes">The signatures of the user's members that are named like generated ones.</param>
internal sealed record Target(Host Host, Declaration Declaration, EquatableArray<string> MemberTypes, EquatableArray<string> Namesakes)
{
    public bool IsDomainType => MemberTypes.Count > 0;
}
