using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;
using RobustCrt.Generators;
using RobustCrt.Generators.Analysis;
using RobustCrt.Generators.Reading;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>Finds the declarations that diagnostics are about, and the cures that apply to each.</summary>
internal static class Fixes
{
    public static ImmutableArray<string> Ids(params FindingKind[] kinds) => ImmutableArray.CreateRange(kinds.Select(Finding.IdOf));

    public static async Task RegisterAsync(CodeFixContext context, Func<Fix, bool> offers)
    {
        Solution solution = context.Document.Project.Solution;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            IEnumerable<Fix> fixes = await ForAsync(solution, diagnostic, context.CancellationToken).ConfigureAwait(false);
            foreach (Fix fix in fixes.Where(offers))
            {
                var action = CodeAction.Create(fix.Title, cancellation => Edits.ApplyAsync(solution, [fix], cancellation), fix.Key);
                context.RegisterCodeFix(action, diagnostic);
            }
        }
    }

    public static async Task<IEnumerable<Fix>> ForAsync(Solution solution, Diagnostic diagnostic, CancellationToken cancellation)
    {
        if (CallFixes.For(diagnostic) is { } fix)
        {
            return [fix];
        }

        Document? document = solution.GetDocument(diagnostic.Location.SourceTree);
        if (document is null || await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
        {
            return [];
        }

        SyntaxNode root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        TypeDeclarationSyntax? syntax = root.FindNode(diagnostic.Location.SourceSpan).FirstAncestorOrSelf<TypeDeclarationSyntax>();
        INamedTypeSymbol? symbol = syntax is null ? null : model.GetDeclaredSymbol(syntax, cancellation);
        return symbol is null ? [] : For(symbol, document.Project, diagnostic, cancellation);
    }

    private static IEnumerable<Fix> For(INamedTypeSymbol symbol, Project project, Diagnostic diagnostic, CancellationToken cancellation)
    {
        if (diagnostic.Id == Finding.IdOf(FindingKind.NotExtensible))
        {
            return AddPartial(symbol, cancellation);
        }

        if (diagnostic.Id == Finding.IdOf(FindingKind.IntegerDivision))
        {
            return [NumberFixes.DivideAsReals(diagnostic.AdditionalLocations[0])];
        }

        if (diagnostic.Id == Finding.IdOf(FindingKind.CaretIsNoPower))
        {
            return [NumberFixes.WritePower(diagnostic.AdditionalLocations[0], diagnostic.Properties[Arithmetic.Power] ?? "")];
        }

        DeclaredType? type = DeclaredType.Read(symbol, cancellation);
        if (type?.Target is not { } target || PlanCache.Get(target.Declaration, cancellation) is not Compiled.Valid compiled)
        {
            return [];
        }

        bool IsReported(Finding finding) =>
            diagnostic.Id == finding.Id && diagnostic.Location.SourceSpan == Arguments.Locate(type, finding.Site)?.SourceSpan;

        Plan plan = compiled.Plan;
        return compiled.Advice(cancellation).FirstOrDefault(IsReported) switch
        {
            null => [],
            { Kind: FindingKind.Redundant, Site.Reading: { } reading } => [RemoveReading.Fix(type, project, plan, reading)],
            { Kind: FindingKind.LooksRounded } => [NumberFixes.WriteFractions(type, plan)],
            { Kind: FindingKind.RangeHalvesBound or FindingKind.RangeLowersBound } => [NumberFixes.DropMax(type)],
            { Kind: FindingKind.UnequalFullScales } => [NumberFixes.AddNoise(type, plan)],
            { Kind: FindingKind.TypeTooNarrow, Site.Reading: { } reading } => MemberFixes.Widen(type, plan, reading),
            { Kind: var kind } => new PlanFixes(type, plan, cancellation).For(kind),
        };
    }

    private static Fix[] AddPartial(INamedTypeSymbol type, CancellationToken cancellation)
    {
        TypeDeclarationSyntax[] declarations = [.. Host.Declarations(type, cancellation)];
        TypeDeclarationSyntax[] closed = [.. declarations.Where(each => !each.Modifiers.Any(SyntaxKind.PartialKeyword))];
        if (closed.Length == 0 || declarations.Any(Host.IsFileLocal))
        {
            return [];
        }

        void Edit(Edits edits, CancellationToken _)
        {
            foreach (TypeDeclarationSyntax declaration in closed)
            {
                edits.Insert(declaration.SyntaxTree, declaration.Keyword.SpanStart, "partial ");
            }
        }

        return [Fix.Of("AddPartial", $"Make '{closed[0].Identifier.ValueText}' partial", Edit) with { IsSafe = true }];
    }
}
