using Microsoft.CodeAnalysis;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Reading;

/// <summary>How generated code can make an instance of a domain type from its readings alone.</summary>
/// <param name="Parameters">The constructor's parameter for each reading. It is empty if an initializer sets the members instead.</param>
internal sealed record Construction(EquatableArray<string> Parameters)
{
    /// <summary>Null where the type needs more than its readings, or has no way to take them.</summary>
    public static Construction? Of(INamedTypeSymbol type, ReadingMember[] members)
    {
        if (members.Length == 0 || type.IsAbstract)
        {
            return null;
        }

        IMethodSymbol[] constructors =
        [
            .. type.InstanceConstructors.Where(each => !IsMarked(each, "ObsoleteAttribute", "ExperimentalAttribute")),
        ];
        string[] required = [.. Required(type)];
        if (
            required.Length == 0
            && constructors.Select(each => ParametersFor(each, members)).OfType<string[]>().FirstOrDefault() is { } parameters
        )
        {
            return new(new EquatableArray<string>(parameters));
        }

        bool canInitialize =
            constructors.Any(each => each.Parameters.IsEmpty)
            && members.All(member => member.Symbol is IPropertySymbol { SetMethod: not null } or IFieldSymbol { IsReadOnly: false })
            && required.All(name => members.Any(member => member.Symbol.Name == name));
        return canInitialize ? new(new EquatableArray<string>([])) : null;
    }

    /// <summary>Null unless the constructor takes each reading by its name and type, and needs nothing else.</summary>
    private static string[]? ParametersFor(IMethodSymbol constructor, ReadingMember[] members)
    {
        static bool Takes(IParameterSymbol parameter, ReadingMember member) =>
            parameter.RefKind == RefKind.None
            && parameter.Name.Equals(member.Symbol.Name.TrimStart('_'), StringComparison.OrdinalIgnoreCase)
            && parameter.Type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) == member.TypeKeyword;

        string[] names =
        [
            .. members
                .Select(member => constructor.Parameters.FirstOrDefault(each => Takes(each, member))?.Name)
                .OfType<string>()
                .Distinct(),
        ];
        return names.Length == members.Length && constructor.Parameters.All(each => each.IsOptional || names.Contains(each.Name))
            ? names
            : null;
    }

    private static IEnumerable<string> Required(INamedTypeSymbol? type) =>
        type is null
            ? []
            : type.GetMembers()
                .Where(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
                .Select(member => member.Name)
                .Concat(Required(type.BaseType));

    private static bool IsMarked(ISymbol symbol, params string[] attributes) =>
        symbol.GetAttributes().Any(attribute => attributes.Contains(attribute.AttributeClass?.Name));
}
