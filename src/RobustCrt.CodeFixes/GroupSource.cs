using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>Writes a grouping as [ModuliGroup] attributes.</summary>
internal static class GroupSource
{
    /// <summary>The groups that declare the best stages. The last stage is implied.</summary>
    public static GroupDeclaration[] Best(Plan plan, CancellationToken cancellation)
    {
        EquatableArray<ReadingDeclaration> readings = plan.Declaration.Readings;
        List<Stage> stages = [.. Planner.Staged(plan.Declaration.Unconstrained(), plan.Scheme, cancellation).Stages];
        stages.RemoveAt(stages.Count - 1);

        string Name(Stage stage)
        {
            string name = Names.Indexed("Stage", stages.IndexOf(stage) + 1);
            return readings.Any(reading => reading.Name == name) ? name + " group" : name;
        }

        GroupMember Member(Stage input) =>
            input.Reading switch
            {
                null => new(null, Name(input)),
                int i when readings[i].Name is { } name => new(null, name),
                int i => new(readings[i].Size, null),
            };

        bool IsJoinedLater(Stage stage) => stages.Any(later => later.Inputs.Contains(stage));
        return
        [
            .. stages.Select(stage => new GroupDeclaration(new(stage.Inputs.Select(Member)), IsJoinedLater(stage) ? Name(stage) : null)),
        ];
    }

    /// <summary>Puts the groups after the type's attribute, each on its own line if that one is.</summary>
    public static void Insert(
        Edits edits,
        DeclaredType type,
        Declaration declaration,
        GroupDeclaration[] groups,
        CancellationToken cancellation
    )
    {
        if (type.Main.Syntax() is not { Parent: AttributeListSyntax list } main)
        {
            return;
        }

        // The attribute may have been reached by an alias or its full name, with no using directive in scope.
        string? simpleName = (main.Name as IdentifierNameSyntax)?.Identifier.ValueText;
        string prefix = simpleName?.StartsWith(declaration.Kind.ToString(), StringComparison.Ordinal) == true ? "" : "global::RobustCrt.";

        string Attribute(GroupDeclaration group)
        {
            string members = string.Join(", ", group.Members.Select(member => Source(type, declaration, member)));
            string name = group.Name is null ? "" : $", Name = \"{group.Name}\"";
            return $"[{prefix}ModuliGroup({members}{name})]";
        }

        if (!list.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia))
        {
            edits.Insert(list.SyntaxTree, list.Span.End, string.Concat(groups.Select(Attribute)));
            return;
        }

        SourceText text = list.SyntaxTree.GetText(cancellation);
        TextLine line = text.Lines.GetLineFromPosition(list.Span.End);
        string lineBreak = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
        string indent = new([.. text.Lines.GetLineFromPosition(list.SpanStart).ToString().TakeWhile(char.IsWhiteSpace)]);
        edits.Insert(list.SyntaxTree, list.FullSpan.End, string.Concat(groups.Select(group => indent + Attribute(group) + lineBreak)));
    }

    /// <summary>A reading is spelled as the user spelled it, so that a constant stays a constant.</summary>
    private static string Source(DeclaredType type, Declaration declaration, GroupMember member)
    {
        int reading = declaration.Readings.ToList().FindIndex(member.Names);
        if (reading < 0)
        {
            return $"\"{member.Name}\"";
        }

        if (member.Name is { } name)
        {
            return $"nameof({Host.Escape(name)})";
        }

        // A group takes objects, so a character would not be converted to a number.
        SyntaxNode size = Arguments.Size(type, reading);
        bool hasCharacter = size.DescendantTokens().Any(token => token.IsKind(SyntaxKind.CharacterLiteralToken));
        return hasCharacter ? declaration.Readings[reading].Size.ToString() : size.ToString();
    }
}
