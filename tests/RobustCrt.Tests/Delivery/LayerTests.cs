using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RobustCrt.Tests.Delivery;

/// <summary>The folders of the shared core and of the runtime library are layers, as docs/architecture.md lists them.</summary>
public class LayerTests
{
    private static readonly string[] Core = ["Numbers", "Json", "Declarations", "Calibrations", "Plans", "Kernels", "Decoders", "Lanes"];

    /// <summary>These are built on Reconstructor, and its public members call them in turn, so they share one rank.</summary>
    private static readonly string[] OnDecoders =
    [
        "Calibrating",
        "Fringes",
        "Setups",
        "Design",
        "CompilerServices",
        "Api",
        "Compatibility",
    ];

    private static readonly string[] Runtime = ["Values", "Engines", "Aids", .. OnDecoders];

    private static readonly string[][] Ranks = [.. Core.Concat(Runtime.Except(OnDecoders)).Select(layer => new[] { layer }), OnDecoders];

    /// <summary>The tool reads a declaration from its options, and prints one as options. Neither has a public form.</summary>
    private static readonly string[] BetweenPlansAndDecoders =
    [
        "Reconstructor.OfIntegers",
        "Reconstructor.OfLongs",
        "Reconstructor.OfReals",
        "Reconstructor.Plan",
        "ReconstructorOptions.Declare",
    ];

    private static readonly CSharpParseOptions Parse = new(
        LanguageVersion.Latest,
        preprocessorSymbols: ["NET", "NET10_0_OR_GREATER", "NET9_0_OR_GREATER", "NET8_0_OR_GREATER"]
    );

    private static readonly MetadataReference[] ToolPackages =
    [
        .. new[] { "System.CommandLine", "Spectre.Console" }.Select(name =>
            MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, name + ".dll"))
        ),
    ];

    private static readonly Lazy<CSharpCompilation> Library = new(Compile);

    [Fact]
    public void EveryFolderOfCodeIsALayer()
    {
        static IEnumerable<string> Folders(string project) =>
            Directory
                .GetDirectories(Path.Combine(Repository.Root, "src", project))
                .Where(folder => Path.GetFileName(folder) is not ("obj" or "bin" or "build") && Sources(folder).Length > 0)
                .Select(Path.GetFileName)
                .Order();

        Assert.Equal(Core.Order(), Folders("RobustCrt.Core"));
        Assert.Equal(Runtime.Order(), Folders("RobustCrt.Runtime"));
    }

    [Fact]
    public void EachLayerUsesOnlyThoseBeforeIt()
    {
        IEnumerable<string> wrong =
            from use in Uses(Library.Value)
            where Rank(LayerOf(use.Declared)) > Rank(LayerOf(use.File))
            select $"{LayerOf(use.File)}/{Path.GetFileName(use.File)} uses {use.Symbol.Name} of {LayerOf(use.Declared)}";
        string list = string.Join('\n', wrong.Distinct().Order());
        Assert.True(list.Length == 0, list);
    }

    /// <summary>The tool may plan and advise with the shared source, but it judges, decodes, corrects and tracks as a user's program would. It shares only the writing of files.</summary>
    [Fact]
    public void TheToolUsesOnlyThePublicMembersOfTheRuntimeLibrary()
    {
        static bool IsPublic(ISymbol? symbol) =>
            symbol is null or INamespaceSymbol
            || (symbol.DeclaredAccessibility == Accessibility.Public && IsPublic(symbol.ContainingSymbol));

        SyntaxTree[] tool = [.. Trees("RobustCrt.Cli"), .. Trees("RobustCrt.Logs"), .. Trees("RobustCrt.Tooling")];
        IEnumerable<string> hidden =
            from use in Uses(Library.Value.AddSyntaxTrees(tool), tool)
            where
                use.Declared.Contains("RobustCrt.Runtime", StringComparison.Ordinal)
                && !IsPublic(use.Symbol)
                && !use.Declared.EndsWith("SafeFile.cs", StringComparison.Ordinal)
            select $"{use.Symbol.ContainingType?.Name}.{use.Symbol.Name}";
        Assert.Equal(BetweenPlansAndDecoders, hidden.Distinct().Order(StringComparer.Ordinal));
    }

    private static int Rank(string layer) => Array.FindIndex(Ranks, rank => rank.Contains(layer));

    private static string LayerOf(string file) =>
        Path.GetRelativePath(Path.Combine(Repository.Root, "src"), file).Split(Path.DirectorySeparatorChar)[1];

    private static string[] Sources(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

    private static IEnumerable<SyntaxTree> Trees(string project) =>
        Sources(Path.Combine(Repository.Root, "src", project))
            .Where(file => LayerOf(file) is not ("obj" or "bin" or "build"))
            .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), Parse, file));

    private static CSharpCompilation Compile()
    {
        string usings = string.Concat(
            "System System.Linq System.IO System.Threading System.Threading.Tasks System.Collections.Generic"
                .Split(' ')
                .Select(name => $"global using {name};")
        );
        SyntaxTree[] trees = [CSharpSyntaxTree.ParseText(usings, Parse), .. Trees("RobustCrt.Core"), .. Trees("RobustCrt.Runtime")];
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true);
        return CSharpCompilation.Create("Layers", trees, [.. Basic.Reference.Assemblies.Net100.References.All, .. ToolPackages], options);
    }

    /// <summary>Each name that the compiler binds to a type or a member in source, with the file that declares it. A partial type counts where it starts.</summary>
    private static IEnumerable<(string File, ISymbol Symbol, string Declared)> Uses(
        Compilation compilation,
        IEnumerable<SyntaxTree>? trees = null
    ) =>
        from tree in (trees ?? compilation.SyntaxTrees).AsParallel()
        let model = compilation.GetSemanticModel(tree)
        from node in tree.GetRoot().DescendantNodes()
        where node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax
        let symbol = model.GetSymbolInfo(node).Symbol?.OriginalDefinition
        where
            symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol
            && symbol.Locations.Any(place => place.IsInSource)
        select (tree.FilePath, symbol, symbol.Locations.Select(place => place.SourceTree.FilePath).MinBy(file => Rank(LayerOf(file))));
}
