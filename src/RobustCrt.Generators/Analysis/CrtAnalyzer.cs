using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>Reports what is wrong with a declaration, or else what it tolerates and how it could do better.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CrtAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.CreateRange(Descriptors.OfErrors.Concat(Descriptors.OfAdvice));

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // A declaration that another tool wrote gets no code if it is wrong, so it needs its error too.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
        context.RegisterSyntaxNodeAction(Arithmetic.Analyze, SyntaxKind.Attribute);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is INamedTypeSymbol symbol && DeclaredType.Read(symbol, context.CancellationToken) is { IsBroken: false } type)
        {
            var file = CalibrationSource.Find(type.Target, context.Options.AdditionalFiles, context.CancellationToken);
            foreach (Located found in Findings(type, context.Compilation, file, context.CancellationToken))
            {
                context.ReportDiagnostic(Descriptors.Create(found));
            }
        }
    }

    private static IEnumerable<Located> Findings(
        DeclaredType type,
        Compilation compilation,
        CalibrationSource? file,
        CancellationToken cancellation
    )
    {
        if (Errors.Of(type, compilation, file, cancellation) is { } error)
        {
            return [error];
        }

        if (type.Target is not { } target || PlanCache.Get(target.Declaration, cancellation) is not Compiled.Valid valid)
        {
            return [];
        }

        // The attributes compile now. If they did not when the generator ran, generated code has made the difference.
        bool IsMark(SyntaxTree? tree) => tree?.FilePath.EndsWith(target.Host.UnreadFileName, StringComparison.Ordinal) == true;
        bool hasCode = type.Symbol.GetTypeMembers("Crt").Any(crt => !IsMark(crt.Locations.FirstOrDefault()?.SourceTree));
        if (!hasCode && compilation.SyntaxTrees.Any(IsMark))
        {
            return [Errors.UsesGeneratedCode(type)];
        }

        return valid.Advice(cancellation).Select(finding => new Located(finding, Arguments.Locate(type, finding.Site)));
    }
}
