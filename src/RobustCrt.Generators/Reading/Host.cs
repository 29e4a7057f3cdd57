using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Reading;

/// <summary>The type that receives generated members.</summary>
/// <param name="Namespace">Empty for the global one.</param>
/// <param name="Headers">
/// A partial declaration of each type from the outermost in. They leave out modifiers, bases and
/// constraints, which the user's part supplies, so they depend on no using directive.
/// </param>
/// <param name="Id">An identifier that is unique even among names that differ only in case or arity.</param>
internal sealed record Host(string Namespace, EquatableArray<string> Headers, string Id)
{
    private const string Suffix = ".RobustCrt.g.cs";

    /// <summary>Enough of a name to recognise, and short enough for a path on Windows.</summary>
    private const int LongestName = 40;

    /// <summary>Its name, in a form that nothing can hide.</summary>
    public string FullName { get; private init; } = "";

    public string FileName => Id + Suffix;

    public string VectorsFileName => Id + ".Vectors" + Suffix;

    public string SetsFileName => Id + ".Sets" + Suffix;

    public string UnreadFileName => Id + ".Unread" + Suffix;

    public static Host Of(INamedTypeSymbol type)
    {
        var spaces = new List<string>();
        for (INamespaceSymbol space = type.ContainingNamespace; !space.IsGlobalNamespace; space = space.ContainingNamespace)
        {
            spaces.Insert(0, Escape(space.Name));
        }

        string name = string.Join(".", spaces);
        string[] headers = [.. AndOuter(type).Reverse().Select(Header)];
        uint hash = Fnv1a(string.Join("/", headers.Prepend(name)));
        string readable = new([
            .. type.Name.Take(LongestName).Select(letter => letter < 128 && char.IsLetterOrDigit(letter) ? letter : '_'),
        ]);
        return new Host(name, new(headers), FormattableString.Invariant($"{readable}_{hash:x8}"))
        {
            FullName = type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
        };
    }

    /// <summary>The name by which a compilation finds the type again.</summary>
    public static string MetadataName(INamedTypeSymbol type)
    {
        string name = string.Join("+", AndOuter(type).Reverse().Select(each => each.MetadataName));
        for (INamespaceSymbol space = type.ContainingNamespace; !space.IsGlobalNamespace; space = space.ContainingNamespace)
        {
            name = $"{space.MetadataName}.{name}";
        }

        return name;
    }

    /// <summary>Whether we wrote a file. The analyzer sees our members beside the user's.</summary>
    public static bool IsGenerated(SyntaxTree? tree) => tree?.FilePath.EndsWith(Suffix, StringComparison.Ordinal) == true;

    /// <summary>By its text, since the oldest Roslyn that we support has no such modifier.</summary>
    public static bool IsFileLocal(TypeDeclarationSyntax declaration) => declaration.Modifiers.Any(modifier => modifier.Text == "file");

    public static string Escape(string identifier) =>
        SyntaxFacts.GetKeywordKind(identifier) == SyntaxKind.None && SyntaxFacts.GetContextualKeywordKind(identifier) == SyntaxKind.None
            ? identifier
            : "@" + identifier;

    /// <summary>The declarations of a type and of those around it, from the innermost out.</summary>
    public static IEnumerable<TypeDeclarationSyntax> Declarations(INamedTypeSymbol type, CancellationToken cancellation) =>
        AndOuter(type)
            .SelectMany(each => each.DeclaringSyntaxReferences)
            .Where(reference => !IsGenerated(reference.SyntaxTree))
            .Select(reference => reference.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>();

    private static IEnumerable<INamedTypeSymbol> AndOuter(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? AndOuter(outer).Prepend(type) : [type];

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = (type.TypeKind, type.IsRecord) switch
        {
            (TypeKind.Struct, true) => "record struct",
            (TypeKind.Struct, false) => "struct",
            (TypeKind.Interface, _) => "interface",
            (_, true) => "record",
            _ => "class",
        };
        string parameters =
            type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(parameter => TypeName(parameter.Name)))}>";
        return $"partial {keyword} {TypeName(type.Name)}{parameters}";
    }

    /// <summary>A lower-case type name draws a warning, and may be a keyword of a newer compiler, unless it is escaped.</summary>
    private static string TypeName(string name) => name.All(letter => letter is >= 'a' and <= 'z') ? "@" + name : Escape(name);

    /// <summary>A hash that, unlike a string's own, is the same in every process. The constants are those of 32-bit FNV-1a.</summary>
    private static uint Fnv1a(string text) => text.Aggregate(2166136261, (hash, letter) => unchecked((hash ^ letter) * 16777619));
}
