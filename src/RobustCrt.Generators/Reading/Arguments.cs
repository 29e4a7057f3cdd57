using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>Finds the syntax of the argument that the planner is talking about.</summary>
internal static class Arguments
{
    public static Location? Locate(DeclaredType type, Site site)
    {
        if (site.Group is { } group)
        {
            return Locate(type.Groups[group], site.Option, site.Item);
        }

        if (site.Reading is not { } reading)
        {
            return Locate(type.Main, site.Option, site.Item);
        }

        if (reading == Site.AllReadings)
        {
            IReadOnlyList<SyntaxNode> all = Items(type.Main);
            return all.Count == 0
                ? type.Main.Syntax()?.GetLocation()
                : Location.Create(all[0].SyntaxTree, TextSpan.FromBounds(all[0].SpanStart, all[all.Count - 1].Span.End));
        }

        // A reading's Offset or FullScale may be an item of the type's Offsets or FullScales.
        string list = site.Option + "s";
        if (Option(type.Main, list) is not null)
        {
            return Locate(type.Main, list, reading);
        }

        return type.Members.Length > 0
            ? Locate(type.Members[reading].Attribute, site.Option, site.Option is null ? 0 : null)
            : Locate(type.Main, site.Option, reading);
    }

    public static AttributeArgumentSyntax? Option(AttributeData attribute, string name) =>
        attribute.Syntax()?.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name);

    /// <summary>The expression for one reading's modulus, period or frequency.</summary>
    public static SyntaxNode Size(DeclaredType type, int reading)
    {
        SyntaxNode item = type.Members.Length > 0 ? Items(type.Members[reading].Attribute)[0] : Items(type.Main)[reading];
        return (item as AttributeArgumentSyntax)?.Expression ?? item;
    }

    /// <summary>The items of a params array, whether it is written as arguments or as an array.</summary>
    public static IReadOnlyList<SyntaxNode> Items(AttributeData attribute)
    {
        AttributeArgumentSyntax[] positional =
        [
            .. attribute.Syntax()?.ArgumentList?.Arguments.Where(argument => argument.NameEquals is null) ?? [],
        ];
        return (positional.Length == 1 ? Elements(positional[0].Expression) : null) ?? positional;
    }

    /// <summary>The elements of an array or a collection expression; null for any other expression.</summary>
    public static IReadOnlyList<SyntaxNode>? Elements(ExpressionSyntax expression) =>
        expression switch
        {
            ArrayCreationExpressionSyntax array => array.Initializer?.Expressions,
            ImplicitArrayCreationExpressionSyntax array => array.Initializer.Expressions,

            // The oldest Roslyn that we support has no type for a collection expression.
            _ => expression.ChildTokens().FirstOrDefault().Text == "[" ? [.. expression.ChildNodes()] : null,
        };

    /// <summary>The narrowest of an item, an option and the attribute that is there.</summary>
    private static Location? Locate(AttributeData attribute, string? optionName, int? item)
    {
        AttributeArgumentSyntax? option = optionName is null ? null : Option(attribute, optionName);
        IReadOnlyList<SyntaxNode> items = option is null ? Items(attribute) : Elements(option.Expression) ?? [];
        SyntaxNode? node = items.ElementAtOrDefault(item ?? -1) ?? (SyntaxNode?)option ?? attribute.Syntax();
        return node?.GetLocation();
    }
}
