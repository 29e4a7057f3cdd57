using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RobustCrt.Tests.Support;

/// <summary>A project that has the attributes as source and no runtime library. .ci/platforms uses nanoFramework's own core library.</summary>
public static class NanoCompiler
{
    public static string Attributes { get; } =
        File.ReadAllText(Path.Combine(Repository.Root, "src", "RobustCrt.Runtime", "build", "netnano1.0", "Attributes.cs"));

    public static Compiler Create(params MetadataReference[] libraries) =>
        new() { Parse = new(LanguageVersion.CSharp7_3), References = [.. Net100.References.All, .. libraries] };
}
