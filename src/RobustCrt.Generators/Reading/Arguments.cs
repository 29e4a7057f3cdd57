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
        if (site.Reading == Site.AllReadings && Items(type.Main) is { Count: > 0 } all)
        {
            return Location.Create(all[0].SyntaxTree, TextSpan.FromBounds(all[0].SpanStart, all[all.Count - 1].Span.End));
        }

        (AttributeData attribute, int? item) = site switch
        {
            { Group: { } group } => (type.Groups[group], site.Item),
            { Reading: >= 0 and int reading } when type.Members.Length > 0 => (
                type.Members[reading].Attribute,
                site.Option is null ? 0 : null
            ),
            _ => (type.Main, site.Reading ?? site.Item),
        };
        AttributeArgumentSyntax? option = site.Option is null ? null : Option(attribute, site.Option);
        IReadOnlyList<SyntaxNode> items = option is null ? Items(attribute) : Elements(option.Expression) ?? [];
        return (items.ElementAtOrDefault(item ?? -1) ?? (SyntaxNode?)option ?? attribute.Syntax())?.GetLocation();
    }

    public static AttributeArgumentSyntax? Option(AttributeData attribute, string name) =>
        attribute.Syntax()?.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name);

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
}
