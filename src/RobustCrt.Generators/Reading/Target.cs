using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Reading;

/// <summary>Everything that the generator needs of a declared type, as plain values that compare equal across compilations.</summary>
/// <param name="Host">Where the code goes.</param>
/// <param name="Declaration">What it is to decode.</param>
internal sealed record Target(Host Host, Declaration Declaration)
{
    /// <summary>In a domain type, the keyword for the type of each member that holds a reading.</summary>
    public EquatableArray<string> MemberTypes { get; init; }

    /// <summary>The warnings that reading those members draws.</summary>
    public EquatableArray<string> WarningIds { get; init; }

    /// <summary>The signatures of the user's members that are named like generated ones.</summary>
    public EquatableArray<string> Namesakes { get; init; }

    /// <summary>The generated methods that the user overloads, here or in a base type. A further overload could take their calls.</summary>
    public EquatableArray<string> OverloadedNames { get; init; }

    /// <summary>How to make an instance of a domain type, if that can be done.</summary>
    public Construction? Construction { get; init; }

    /// <summary>What CalibrationFile names, if the type has it.</summary>
    public string? CalibrationPath { get; init; }

    public bool IsDomainType => MemberTypes.Count > 0;
}
