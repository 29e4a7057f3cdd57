using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;
using RobustCrt.Generators.Emitting;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>Why a type gets no code.</summary>
internal static class Errors
{
    /// <summary>The first error in a type whose attributes compile, or null.</summary>
    public static Located? Of(DeclaredType type, Compilation compilation, CalibrationSource? file, CancellationToken cancellation)
    {
        if (type.Target is not { } target)
        {
            return type.Error;
        }

        Compiled compiled = PlanCache.Get(target.Declaration, cancellation);
        if (compiled is Compiled.Invalid invalid)
        {
            return new(invalid.Error, Arguments.Locate(type, invalid.Error.Site));
        }

        var valid = (Compiled.Valid)compiled;
        if (!Framework.ReferencesRuntimeLibrary(compilation) && LibraryNeeds.Of(valid) is { } need)
        {
            return new(need, Arguments.Locate(type, need.Site));
        }

        if (file?.Read(valid.Plan.Scheme).Error is { } unusable)
        {
            return new(unusable, type.CalibrationFile?.Syntax()?.GetLocation());
        }

        if (Collisions.Find(target, valid.Plan) is not { } signature)
        {
            return null;
        }

        ISymbol member = Collisions.Namesakes(type.Symbol).First(namesake => Collisions.Signature(namesake) == signature);
        string message = $"'{member.Name}' collides with a generated member of the same name; rename it";
        return new(new Finding(FindingKind.MemberCollision, default, message), member.Locations.FirstOrDefault());
    }

    /// <summary>Generators all see the project as it was before any of them ran.</summary>
    public static Located UsesGeneratedCode(DeclaredType type)
    {
        const string Message =
            "An argument uses a generated constant, which does not exist yet when this declaration is read; write the number, or share a constant of your own";
        SyntaxNode? attribute = AttributeThatNamesCrt(type) ?? type.Main.Syntax();
        return new(new Finding(FindingKind.UsesGeneratedCode, default, Message), attribute?.GetLocation());
    }

    /// <summary>
    /// The error that a build would never show. The compiler stops at an error in any declaration before it runs
    /// analyzers, and a type that gets no code causes one wherever a constant or an interface relies on that code.
    /// </summary>
    public static Located? Hidden(Compilation compilation, string typeName, CalibrationSource? file, CancellationToken cancellation)
    {
        if (
            compilation.Assembly.GetTypeByMetadataName(typeName) is not { } symbol
            || DeclaredType.Read(symbol, cancellation) is not { } type
        )
        {
            return null;
        }

        if (type.IsBroken)
        {
            return AttributeThatNamesCrt(type) is null ? null : UsesGeneratedCode(type);
        }

        // The compiler will see the placeholders too, and they cure some of the errors that would stop it.
        var framework = Framework.Of(compilation, isMultiTargeted: false);
        if (type.OutlineTarget(cancellation) is { } outline && Placeholders.For(outline, framework, cancellation) is { } placeholders)
        {
            var options = (CSharpParseOptions?)type.Main.Syntax()?.SyntaxTree.Options;
            compilation = compilation.AddSyntaxTrees(
                CSharpSyntaxTree.ParseText(placeholders, options, outline.Host.FileName, cancellationToken: cancellation)
            );
        }

        bool MayUseIt(SyntaxTree tree) =>
            !Host.IsGenerated(tree) && tree.ToString() is var text && (text.Contains(symbol.Name) || text.Contains("Crt."));
        IEnumerable<Diagnostic> declarations = compilation
            .SyntaxTrees.Where(MayUseIt)
            .SelectMany(tree => compilation.GetSemanticModel(tree).GetDeclarationDiagnostics(null, cancellation));
        return declarations.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            ? Of(type, compilation, file, cancellation)
            : null;
    }

    private static AttributeSyntax? AttributeThatNamesCrt(DeclaredType type) =>
        type
            .AllAttributes.Select(attribute => attribute.Syntax())
            .FirstOrDefault(syntax => syntax?.DescendantTokens().Any(token => token.ValueText == "Crt") == true);
}
