using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>The diagnostics. Each message is written where its fault is found, because the tool and the run-time API show the same ones.</summary>
internal static partial class Descriptors
{
    private const string Category = "RobustCrt";

    public static DiagnosticDescriptor For(FindingKind kind) =>
        OfErrors.Concat(OfAdvice).Concat(OfCalls).First(descriptor => descriptor.Id == Finding.IdOf(kind));

    public static Diagnostic Create(Located found) => Diagnostic.Create(For(found.Finding.Kind), found.Location, found.Finding.Message);

    public static Diagnostic Create(FindingKind kind, SyntaxNode at, string message) =>
        Diagnostic.Create(For(kind), at.GetLocation(), message);
}
