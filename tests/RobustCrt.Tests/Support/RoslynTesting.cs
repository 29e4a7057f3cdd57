using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Testing;

namespace RobustCrt.Tests.Support;

public static class RoslynTesting
{
    /// <summary>References that need no download.</summary>
    public static T OnThisRuntime<T>(this T test)
        where T : AnalyzerTest<DefaultVerifier>
    {
        test.ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        test.TestState.AdditionalReferences.AddRange(Net100.References.All.Append<MetadataReference>(Compiler.Runtime));
        return test;
    }
}
