using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>Reports mistakes in the code that uses a declaration. In a project without one, it registers nothing.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CallAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.CreateRange(Descriptors.OfCalls);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.SyntaxTrees.Any(Host.IsGenerated))
            {
                start.RegisterOperationAction(Analyze, OperationKind.Invocation, OperationKind.ObjectCreation);
                start.RegisterSyntaxNodeAction(MissingSigma.Analyze, SyntaxKind.InvocationExpression);
            }
        });
    }

    /// <summary>Whether the generator wrote a member.</summary>
    internal static bool IsGenerated(ISymbol? member) => member?.Locations.Any(location => Host.IsGenerated(location.SourceTree)) == true;

    private static void Analyze(OperationAnalysisContext context)
    {
        Diagnostic?[] found = context.Operation switch
        {
            IInvocationOperation call when IsGenerated(call.TargetMethod) =>
            [
                SwappedArguments.In(call.Arguments),
                WastedCalls.DroppedResult(call),
                WastedCalls.PlannedInLoop(call),
            ],
            IInvocationOperation
            {
                TargetMethod: { Name: "CreateTracker", ContainingType: { Name: "Reconstructor", ContainingNamespace.Name: "RobustCrt" } }
            } call => [WastedCalls.TrackerUsedOnce(call)],
            IObjectCreationOperation { Type.Name: "Tracker" } tracker when IsGenerated(tracker.Type) =>
            [
                WastedCalls.TrackerUsedOnce(tracker),
            ],

            // The constructor of a domain type is the user's own, but it takes the same readings.
            IObjectCreationOperation { Type: INamedTypeSymbol type } instance when IsGenerated(type) =>
            [
                SwappedArguments.In(instance.Arguments),
            ],
            _ => [],
        };
        foreach (Diagnostic diagnostic in found.OfType<Diagnostic>())
        {
            context.ReportDiagnostic(diagnostic);
        }
    }
}
