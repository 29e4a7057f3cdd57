using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>The cure for RCRT101: takes readings out of the declaration, its noise, its groups and the calls to its methods.</summary>
internal static class RemoveReadings
{
    public static Fix Fix(DeclaredType type, Project project, Plan plan, int[] readings) =>
        new(
            "RemoveReading",
            $"Remove the {plan.Declaration.Noun} {plan.Scheme.Channels[readings[0]].Label} (changes the signatures: its reading is no longer passed)",
            async (edits, cancellation) =>
            {
                FromAttributes(edits, type, plan.Declaration, readings);
                IEnumerable<ProjectId> users = project
                    .Solution.GetProjectDependencyGraph()
                    .GetProjectsThatTransitivelyDependOnThisProject(project.Id);
                foreach (
                    Document document in users
                        .Select(project.Solution.GetProject)
                        .Prepend(project)
                        .SelectMany(each => each?.Documents ?? [])
                )
                {
                    await FromCallsAsync(edits, document, type, plan.Scheme.Count, readings, cancellation).ConfigureAwait(false);
                }
            }
        );

    private static void FromAttributes(Edits edits, DeclaredType type, Declaration declaration, int[] readings)
    {
        IReadOnlyList<SyntaxNode>? noise = Arguments.Option(type.Main, "Noise") is { } option
            ? Arguments.Elements(option.Expression)
            : null;
        foreach (int reading in readings)
        {
            // A member keeps its place in the type, and only stops being a reading.
            edits.Remove(type.Members.Length > 0 ? type.Members[reading].Attribute.Syntax() : Arguments.Items(type.Main)[reading]);
            edits.Remove(noise?[reading]);
        }

        Declaration fewer = readings.OrderByDescending(reading => reading).Aggregate(declaration, (rest, reading) => rest.Without(reading));
        bool Survives(GroupMember member) =>
            fewer.Readings.Any(member.Names) || fewer.Groups.Any(group => member.Name is not null && group.Name == member.Name);
        foreach (
            (GroupDeclaration group, AttributeData attribute) in declaration.Groups.Zip(type.Groups, (group, attribute) =>
                (group, attribute)
            )
        )
        {
            IEnumerable<SyntaxNode?> gone = group.Members.Any(Survives)
                ? [.. Arguments.Items(attribute).Where((_, i) => !Survives(group.Members[i]))]
                : [attribute.Syntax()];
            foreach (SyntaxNode? item in gone)
            {
                edits.Remove(item);
            }
        }
    }

    private static async Task FromCallsAsync(
        Edits edits,
        Document document,
        DeclaredType type,
        int count,
        int[] readings,
        CancellationToken cancellation
    )
    {
        SyntaxNode? root = await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
        InvocationExpressionSyntax[] calls =
        [
            .. root?.DescendantNodes()
                .OfType<InvocationExpressionSyntax>()
                .Where(call => Collisions.MethodNames.Contains(call.Expression.GetLastToken().ValueText))
                ?? [],
        ];
        if (calls.Length == 0 || await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
        {
            return;
        }

        foreach (IInvocationOperation call in calls.Select(call => model.GetOperation(call, cancellation)).OfType<IInvocationOperation>())
        {
            IMethodSymbol method = call.TargetMethod.OriginalDefinition;
            if (
                !method.IsStatic
                || method.ContainingType.GetDocumentationCommentId() != type.Symbol.GetDocumentationCommentId()
                || method.Locations.Any(location => location.IsInSource && !Host.IsGenerated(location.SourceTree))
            )
            {
                continue;
            }

            // FindFolds has a second parameter for each reading.
            foreach (
                IArgumentOperation argument in call.Arguments.Where(argument =>
                    argument.Parameter?.Ordinal < (method.Name == "FindFolds" ? 2 * count : count)
                )
            )
            {
                int ordinal = argument.Parameter?.Ordinal ?? 0;
                ArgumentSyntax? syntax = argument.Syntax.FirstAncestorOrSelf<ArgumentSyntax>();
                if (readings.Contains(ordinal % count))
                {
                    edits.Remove(syntax);
                }
                else if (syntax?.NameColon is { } name && (ordinal >= count || type.Members.Length == 0))
                {
                    edits.Replace(
                        name.Name,
                        Names.Indexed(ordinal < count ? "r" : "n", ordinal % count - readings.Count(reading => reading < ordinal % count))
                    );
                }
            }
        }
    }
}
