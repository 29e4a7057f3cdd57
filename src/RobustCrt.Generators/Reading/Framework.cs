using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace RobustCrt.Generators.Reading;

/// <summary>What the project's framework and language version offer to generated code.</summary>
internal sealed record Framework
{
    // By number, since the oldest Roslyn that we support has no names for them.
    private const LanguageVersion CSharp10 = (LanguageVersion)1000;
    private const LanguageVersion CSharp12 = (LanguageVersion)1200;
    private const LanguageVersion CSharp13 = (LanguageVersion)1300;

    /// <summary>
    /// False on .NET nanoFramework, whose core library is too small for ours. Such a project gets only the constants and
    /// the scalar methods, in code that uses no generic type and no System.Math.
    /// </summary>
    public bool HasRuntimeLibrary { get; private init; }

    /// <summary>Whether ReconstructionStatus comes from a reference: the runtime library, or a nanoFramework library with declarations.</summary>
    public bool HasStatusType { get; private init; }

    /// <summary>Without spans, as on plain netstandard2.0, batches take only arrays.</summary>
    public bool HasSpans { get; private init; }

    /// <summary>The fixed-width vector types of .NET 8.</summary>
    public bool HasVectors { get; private init; }

    /// <summary>MultiplyAddEstimate, and Round, MinNative and MaxNative on vectors, which came with .NET 9.</summary>
    public bool HasNet9Math { get; private init; }

    /// <summary>Whether the runtime library is its build for .NET 10, which converts columns of counts.</summary>
    public bool HasReadingColumn { get; private init; }

    /// <summary>From C# 10 to 12, even a generic overload takes away the type of a method group, as in <c>var f = Reconstruct</c>.</summary>
    public bool AllowsGenericOverloads { get; private init; }

    /// <summary>Whether an overload can be marked to lose every call that another one can take.</summary>
    public bool HasOverloadPriority { get; private init; }

    /// <summary>Whether a call may mix arrays and collection expressions, which overloads for both would make ambiguous.</summary>
    public bool HasCollectionExpressions { get; private init; }

    /// <summary>Whether the project is built for other frameworks too, so that it has to keep the members that it has there.</summary>
    public bool IsMultiTargeted { get; private init; }

    public static Framework Of(Compilation compilation, AnalyzerConfigOptions options) =>
        Of(compilation, options.TryGetValue("build_property.RobustCrtMultiTargeted", out string? set) && set == "true");

    public static Framework Of(Compilation compilation, bool isMultiTargeted)
    {
        INamedTypeSymbol? Public(string name) => PublicType(compilation, name);

        INamedTypeSymbol? vector = Public("System.Runtime.Intrinsics.Vector512");
        LanguageVersion language = ((CSharpCompilation)compilation).LanguageVersion;
        return new Framework
        {
            HasRuntimeLibrary = ReferencesRuntimeLibrary(compilation),
            HasStatusType = Public("RobustCrt.ReconstructionStatus") is not null,
            HasSpans = Public("System.Span`1") is not null,
            HasVectors = vector is not null,
            HasNet9Math = vector?.GetMembers("MinNative").IsEmpty == false,
            HasOverloadPriority =
                language >= CSharp13 && Public("System.Runtime.CompilerServices.OverloadResolutionPriorityAttribute") is not null,
            HasReadingColumn = Public("RobustCrt.ReadingColumn") is not null,
            AllowsGenericOverloads = language is >= LanguageVersion.CSharp7_3 and (< CSharp10 or >= CSharp13),
            HasCollectionExpressions = language >= CSharp12,
            IsMultiTargeted = isMultiTargeted,
        };
    }

    public static bool ReferencesRuntimeLibrary(Compilation compilation) =>
        PublicType(compilation, "RobustCrt.Reconstruction`1") is not null;

    private static INamedTypeSymbol? PublicType(Compilation compilation, string name) =>
        compilation.GetTypesByMetadataName(name).FirstOrDefault(type => type.DeclaredAccessibility == Accessibility.Public);
}
