using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Declarations;
using RobustCrt.Generators.Emitting;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators;

/// <summary>Generates the reconstruction members for each type that declares moduli, periods or frequencies.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class CrtGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<Framework> framework = context
            .CompilationProvider.Select(static (compilation, _) => Framework.Of(compilation))
            .WithTrackingName("Framework");

        foreach (string kind in Enum.GetNames(typeof(DeclarationKind)))
        {
            IncrementalValuesProvider<Target?> targets = context
                .SyntaxProvider.ForAttributeWithMetadataName(
                    $"RobustCrt.{kind}Attribute",
                    static (node, _) => node is TypeDeclarationSyntax,
                    static (found, cancellation) =>
                        found.TargetSymbol is INamedTypeSymbol type ? DeclaredType.Read(type, cancellation)?.Target : null
                )
                .WithTrackingName("Targets");

            context.RegisterSourceOutput(targets.Combine(framework), static (output, input) => Generate(output, input.Left, input.Right));
        }
    }

    /// <summary>A declaration with an error gets no code and no diagnostic here: the analyzer reports it.</summary>
    private static void Generate(SourceProductionContext output, Target? target, Framework framework)
    {
        if (
            target is not null
            && PlanCache.Get(target.Declaration, output.CancellationToken) is Compiled.Valid compiled
            && Collisions.Find(target, compiled.Plan) is null
        )
        {
            output.AddSource(
                target.Host.FileName,
                SourceText.From(new TypeEmitter(target, compiled.Plan, compiled.Kernel, framework).Emit(), Encoding.UTF8)
            );
        }
    }
}
