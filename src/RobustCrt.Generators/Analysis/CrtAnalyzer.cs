using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>Reports what is wrong with a declaration, or else what it tolerates and how it could do better.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CrtAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.CreateRange(Descriptors.All);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // A declaration that another tool wrote gets no code if it is wrong, so it needs its error too.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is not INamedTypeSymbol symbol || DeclaredType.Read(symbol, context.CancellationToken) is not { } type)
        {
            return;
        }

        foreach ((Finding finding, Location? location) in Findings(type, context.CancellationToken))
        {
            context.ReportDiagnostic(Diagnostic.Create(Descriptors.For(finding), location, finding.Message));
        }
    }

    private static IEnumerable<(Finding Finding, Location? Location)> Findings(DeclaredType type, CancellationToken cancellation)
    {
        if (type.Target is not { } target)
        {
            return [type.Error.GetValueOrDefault()];
        }

        Compiled compiled = PlanCache.Get(target.Declaration, cancellation);
        if (compiled is Compiled.Valid planned && Collisions.Find(target, planned.Plan) is { } signature)
        {
            ISymbol member = Collisions.Namesakes(type.Symbol).First(namesake => Collisions.Signature(namesake) == signature);
            var collision = new Finding(
                FindingKind.MemberCollision,
                default,
                $"'{member.Name}' collides with a generated member of the same name; rename it"
            );
            return [(collision, member.Locations.FirstOrDefault())];
        }

        IEnumerable<Finding> findings = compiled is Compiled.Valid valid
            ? valid.Advice(cancellation)
            : [((Compiled.Invalid)compiled).Error];
        return findings.Select(finding => (finding, Arguments.Locate(type, finding.Site)));
    }
}
