using Microsoft.CodeAnalysis;

namespace RobustCrt.Generators.Reading;

/// <summary>What the project's framework offers to generated code.</summary>
/// <param name="HasSpans">Without spans, as on plain netstandard2.0, batches take arrays.</param>
/// <param name="HasVectors">The fixed-width vector types of .NET 8.</param>
/// <param name="HasNet9Math">MultiplyAddEstimate, and Round, MinNative and MaxNative on vectors, which came with .NET 9.</param>
internal sealed record Framework(bool HasSpans, bool HasVectors, bool HasNet9Math)
{
    public static Framework Of(Compilation compilation)
    {
        INamedTypeSymbol? vector = Public(compilation, "System.Runtime.Intrinsics.Vector512");
        return new Framework(
            Public(compilation, "System.Span`1") is not null,
            vector is not null,
            vector?.GetMembers("MinNative").IsEmpty == false
        );
    }

    private static INamedTypeSymbol? Public(Compilation compilation, string name) =>
        compilation.GetTypesByMetadataName(name).FirstOrDefault(type => type.DeclaredAccessibility == Accessibility.Public);
}
