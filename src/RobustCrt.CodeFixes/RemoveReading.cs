using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>The cure for RCRT101: takes a reading out of the declaration, its lists, its groups and the calls to its methods.</summary>
internal sealed class RemoveReading(DeclaredType type, Declaration declaration, int reading)
{
    private static readonly string[] ListOptions = ["Noise", "Offsets", "FullScales"];

    private readonly int _count = declaration.Readings.Count;

    public static Fix Fix(DeclaredType type, Project project, Plan plan, int reading)
    {
        var removal = new RemoveReading(type, plan.Declaration, reading);
        string label = plan.Scheme.Channels[reading].Label;
        return new(
            "RemoveReading",
            $"Remove the {plan.Declaration.Noun} {label} (changes the signatures: its reading is no longer passed)",
            (edits, cancellation) => removal.EditAsync(edits, project, cancellation)
        );
    }

    private async Task EditAsync(Edits edits, Project project, CancellationToken cancellation)
    {
        FromAttributes(edits);
        Solution solution = project.Solution;
        IEnumerable<ProjectId> users = solution.GetProjectDependencyGraph().GetProjectsThatTransitivelyDependOnThisProject(project.Id);
        foreach (Document document in users.Prepend(project.Id).SelectMany(id => solution.GetProject(id)?.Documents ?? []))
        {
            await FromCallsAsync(edits, document, cancellation).ConfigureAwait(false);
        }
    }

    private void FromAttributes(Edits edits)
    {
        // A member keeps its place in the type, and only stops being a reading.
        edits.Remove(type.Members.Length > 0 ? type.Members[reading].Attribute.Syntax() : Arguments.Items(type.Main)[reading]);
        foreach (
            AttributeArgumentSyntax list in ListOptions.Select(name => Arguments.Option(type.Main, name)).OfType<AttributeArgumentSyntax>()
        )
        {
            edits.Remove(Arguments.Elements(list.Expression)?[reading]);
        }

        Declaration fewer = declaration.Without(reading);
        bool Survives(GroupMember member) =>
            fewer.Readings.Any(member.Names) || fewer.Groups.Any(group => member.Name is not null && group.Name == member.Name);

        for (int g = 0; g < type.Groups.Length; g++)
        {
            EquatableArray<GroupMember> members = declaration.Groups[g].Members;
            if (!members.Any(Survives))
            {
                edits.Remove(type.Groups[g].Syntax());
                continue;
            }

            foreach (SyntaxNode item in Arguments.Items(type.Groups[g]).Where((_, i) => !Survives(members[i])))
            {
                edits.Remove(item);
            }
        }
    }

    private async Task FromCallsAsync(Edits edits, Document document, CancellationToken cancellation)
    {
        SyntaxNode? root = await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
        IEnumerable<InvocationExpressionSyntax> all = root?.DescendantNodes().OfType<InvocationExpressionSyntax>() ?? [];
        InvocationExpressionSyntax[] calls = [.. all.Where(call => Collisions.TakesReadings(call.Expression.GetLastToken().ValueText))];
        if (calls.Length == 0 || await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
        {
            return;
        }

        foreach (IInvocationOperation call in calls.Select(call => model.GetOperation(call, cancellation)).OfType<IInvocationOperation>())
        {
            if (IsGenerated(call.TargetMethod.OriginalDefinition))
            {
                FromCall(edits, call);
            }
        }
    }

    /// <summary>Whether a method is one that we wrote for this type, and that takes its readings.</summary>
    private bool IsGenerated(IMethodSymbol method)
    {
        bool isInTracker = method.ContainingType is { Name: "Tracker", ContainingType.Name: "Crt" };
        INamedTypeSymbol? host = isInTracker ? method.ContainingType.ContainingType.ContainingType : method.ContainingType;
        bool isUsers = method.Locations.Any(location => location.IsInSource && !Host.IsGenerated(location.SourceTree));
        return (method.IsStatic || isInTracker) && !isUsers && host?.GetDocumentationCommentId() == type.Symbol.GetDocumentationCommentId();
    }

    private void FromCall(Edits edits, IInvocationOperation call)
    {
        // FindFolds has a second parameter for each reading.
        int parameters = call.TargetMethod.Name == "FindFolds" ? 2 * _count : _count;
        foreach (IArgumentOperation argument in call.Arguments.Where(argument => argument.Parameter?.Ordinal < parameters))
        {
            int ordinal = argument.Parameter?.Ordinal ?? 0;
            int index = ordinal % _count;
            bool isFold = ordinal >= _count;
            ArgumentSyntax? syntax = argument.Syntax.FirstAncestorOrSelf<ArgumentSyntax>();
            if (index == reading)
            {
                edits.Remove(syntax);
            }
            else if (index > reading && syntax?.NameColon is { } name && (isFold || type.Members.Length == 0))
            {
                edits.Replace(name.Name, Names.Indexed(isFold ? "n" : "r", index - 1));
            }
        }
    }
}
