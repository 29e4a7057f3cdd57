using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>Reads RobustCrt's attributes, however the user spelled them.</summary>
internal static class Attributes
{
    /// <summary>"Moduli" for our ModuliAttribute, and so on; null for any other attribute.</summary>
    public static string? Role(this AttributeData attribute) => Role(attribute.AttributeClass);

    public static string? Role(INamedTypeSymbol? type)
    {
        const string Suffix = "Attribute";
        bool isOurs =
            type is { ContainingType: null, ContainingNamespace: { Name: "RobustCrt", ContainingNamespace.IsGlobalNamespace: true } };
        string name = isOurs ? type!.Name : "";
        return name.EndsWith(Suffix, StringComparison.Ordinal) ? name.Substring(0, name.Length - Suffix.Length) : null;
    }

    public static AttributeSyntax? Syntax(this AttributeData attribute) =>
        attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    /// <summary>Whether the compiler has an error of its own for it, as it has while the user is typing.</summary>
    public static bool IsBroken(this AttributeData attribute)
    {
        if (attribute.AttributeConstructor is null || attribute.ConstructorArguments.Length != 1 || attribute.Syntax() is not { } syntax)
        {
            return true;
        }

        int written = syntax.ArgumentList?.Arguments.Count(argument => argument.NameEquals is not null) ?? 0;
        IEnumerable<TypedConstant> constants = attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(named => named.Value));
        return syntax.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            || attribute.NamedArguments.Length != written
            || constants.Any(IsBroken);
    }

    /// <summary>The constructor's argument, or the items of its params array.</summary>
    public static IEnumerable<object?> Items(this AttributeData attribute) => Items(attribute.ConstructorArguments[0]);

    public static IEnumerable<object?> Items(TypedConstant constant) =>
        constant switch
        {
            { Kind: not TypedConstantKind.Array } => [constant.Value],
            { IsNull: true } => [],
            _ => constant.Values.Select(item => item.Kind == TypedConstantKind.Primitive ? item.Value : null),
        };

    public static TypedConstant? Option(this AttributeData attribute, string name) =>
        attribute.NamedArguments.Where(named => named.Key == name).Select(named => (TypedConstant?)named.Value).FirstOrDefault();

    public static Number? Number(this AttributeData attribute, string name) => ToNumber(attribute.Option(name)?.Value);

    public static Number? ToNumber(object? constant) => GroupMember.From(constant).Size;

    /// <summary>An order that does not depend on the order in which the build listed the files.</summary>
    public static IEnumerable<T> InSourceOrder<T>(this IEnumerable<T> items, Func<T, AttributeData> attribute) =>
        items
            .OrderBy(item => attribute(item).ApplicationSyntaxReference?.SyntaxTree.FilePath.Replace('\\', '/'), StringComparer.Ordinal)
            .ThenBy(item => attribute(item).ApplicationSyntaxReference?.Span.Start);

    private static bool IsBroken(TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Error
        || (constant.Kind == TypedConstantKind.Array && !constant.IsNull && constant.Values.Any(IsBroken));
}
