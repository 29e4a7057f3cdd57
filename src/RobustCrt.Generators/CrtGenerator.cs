using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Declarations;
using RobustCrt.Generators.Analysis;
using RobustCrt.Generators.Emitting;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Generators;

/// <summary>Generates the reconstruction members for each type that declares moduli, periods or frequencies.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class CrtGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<Framework> framework = context
            .CompilationProvider.Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (input, _) => Framework.Of(input.Left, input.Right.GlobalOptions))
            .WithTrackingName("Framework");

        IncrementalValueProvider<bool> wantsHeaders = context.AnalyzerConfigOptionsProvider.Select(
            static (options, _) =>
                options.GlobalOptions.TryGetValue("build_property.RobustCrtWritesHeaders", out string? set) && set == "true"
        );

        // Null unless headers are wanted, so that other projects have no step for them.
        IncrementalValueProvider<EquatableArray<Found>?> forHeaders = wantsHeaders.Select(
            static (wanted, _) => wanted ? new EquatableArray<Found>([]) : (EquatableArray<Found>?)null
        );

        IncrementalValueProvider<bool> hasTargets = framework.Select(static (_, _) => false);

        foreach (string kind in Enum.GetNames(typeof(DeclarationKind)))
        {
            IncrementalValuesProvider<Found> types = context
                .SyntaxProvider.ForAttributeWithMetadataName(
                    $"RobustCrt.{kind}Attribute",
                    static (node, _) => node is TypeDeclarationSyntax,
                    Read
                )
                .Combine(context.AdditionalTextsProvider.Collect())
                .Select(
                    static (input, cancellation) =>
                        input.Left with
                        {
                            File = CalibrationSource.Find(input.Left.Target, input.Right, cancellation),
                        }
                )
                .WithTrackingName("Targets");
            context.RegisterSourceOutput(types.Combine(framework), static (output, input) => Generate(output, input.Left, input.Right));

            hasTargets = hasTargets
                .Combine(types.Collect())
                .Select(static (input, _) => input.Left || input.Right.Any(found => (found.Target ?? found.Outline) is not null));
            forHeaders = forHeaders
                .Combine(types.Collect())
                .Select(static (input, _) => input.Left is { } earlier ? new(earlier.Concat(input.Right)) : input.Left);

            // Only a type that gets no code depends on the whole compilation.
            IncrementalValuesProvider<(string TypeName, CalibrationSource? File)> failed = types
                .Combine(framework)
                .SelectMany(
                    static (input, cancellation) =>
                        input.Left.CompileFor(input.Right, cancellation) is null ? new[] { (input.Left.TypeName, input.Left.File) } : []
                );
            context.RegisterSourceOutput(failed.Combine(context.CompilationProvider), static (output, input) =>
                Report(output, input.Left.TypeName, input.Left.File, input.Right)
            );
        }

        context.RegisterSourceOutput(hasTargets.Combine(framework), static (output, input) => WriteShared(output, input.Left, input.Right));
        context.RegisterImplementationSourceOutput(
            forHeaders.SelectMany(static (types, _) => types is { } all ? new[] { all } : []),
            WriteHeaders
        );
    }

    private static Found Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        if (context.TargetSymbol is not INamedTypeSymbol symbol || DeclaredType.Read(symbol, cancellation) is not { } type)
        {
            return new Found("", null, null);
        }

        // Of two attributes on one type, one leaves the mark and the placeholders.
        bool isFirst = context.Attributes.Contains(type.Main) && type.Main.Syntax()?.Parent?.Parent == context.TargetNode;
        return new Found(Host.MetadataName(symbol), type.Target, type.IsBroken && isFirst ? Host.Of(symbol).UnreadFileName : null)
        {
            Outline = isFirst ? type.OutlineTarget(cancellation) : null,
        };
    }

    private static void Generate(SourceProductionContext output, Found found, Framework framework)
    {
        if (found is { Target: { } target } && found.CompileFor(framework, output.CancellationToken) is { } compiled)
        {
            Plan plan = found.Calibration(compiled.Plan) is { } calibration ? Baked.Into(compiled.Plan, calibration) : compiled.Plan;
            var type = new TypeEmitter(target, plan, plan.Baked is null ? compiled.Kernel : Decoders.Decoder.Build(plan), framework);
            output.AddSource(target.Host.FileName, SourceText.From(type.Emit(), Encoding.UTF8));
            if (framework.HasRuntimeLibrary && new VectorsEmitter(type).Emit() is { } loops)
            {
                output.AddSource(target.Host.VectorsFileName, SourceText.From(loops, Encoding.UTF8));
            }

            if (compiled.Plan.Parts.Count > 0)
            {
                output.AddSource(target.Host.SetsFileName, SourceText.From(new SetsEmitter(type).Emit(), Encoding.UTF8));
            }
        }
        else if (found.Outline is { } outline && Placeholders.For(outline, framework, output.CancellationToken) is { } placeholders)
        {
            output.AddSource(found.UnreadFileName ?? outline.Host.FileName, SourceText.From(placeholders, Encoding.UTF8));
        }
        else if (found.UnreadFileName is { } mark)
        {
            output.AddSource(
                mark,
                "// <auto-generated/>\n// This type's attributes did not compile when the generator ran, so it has no code.\n"
            );
        }
    }

    private static void WriteShared(SourceProductionContext output, bool hasTargets, Framework framework)
    {
        if (hasTargets && !framework.HasRuntimeLibrary)
        {
            output.AddSource("StandIns.g.cs", SourceText.From(StandIns.Shared(framework), Encoding.UTF8));
            return;
        }

        if (hasTargets && framework.HasVectors)
        {
            output.AddSource(
                "Scheduler.g.cs",
                SourceText.From(
                    PrintedSource.Shared("Scheduler.cs", "global::System.Numerics", Spelling.Services, Spelling.Interop),
                    Encoding.UTF8
                )
            );
        }

        if (hasTargets && framework.HasSpans)
        {
            output.AddSource("Aliasing.g.cs", SourceText.From(PrintedSource.Shared("Aliasing.cs", Spelling.Interop), Encoding.UTF8));
        }
    }

    private static void WriteHeaders(SourceProductionContext output, EquatableArray<Found> types)
    {
        IEnumerable<Headers.Source> valid =
            from found in types
            let compiled = found.Compile(output.CancellationToken)
            where compiled is not null
            select new Headers.Source(found.TypeName, compiled, found.Calibration(compiled.Plan));
        Headers.Write(output, valid);
    }

    /// <summary>Errors are the analyzer's to report, so that fixes and settings apply, unless it will never be run.</summary>
    private static void Report(SourceProductionContext output, string typeName, CalibrationSource? file, Compilation compilation)
    {
        if (Errors.Hidden(compilation, typeName, file, output.CancellationToken) is { } error)
        {
            output.ReportDiagnostic(Descriptors.Create(error));
        }
    }

    /// <summary>A type with one of the attributes.</summary>
    /// <param name="TypeName">Its name in metadata.</param>
    /// <param name="Target">Null where it cannot receive code.</param>
    /// <param name="UnreadFileName">The file that tells the analyzer that its attributes did not compile.</param>
    private sealed record Found(string TypeName, Target? Target, string? UnreadFileName)
    {
        /// <summary>What its placeholders are made from, if it turns out to have an error.</summary>
        public Target? Outline { get; init; }

        public CalibrationSource? File { get; init; }

        /// <summary>Null where there is any error.</summary>
        public Compiled.Valid? Compile(CancellationToken cancellation)
        {
            var valid = Target is null ? null : PlanCache.Get(Target.Declaration, cancellation) as Compiled.Valid;
            bool isSound =
                valid is not null
                && Target is not null
                && Collisions.Find(Target, valid.Plan) is null
                && File?.Read(valid.Plan.Scheme).Error is null;
            return isSound ? valid : null;
        }

        public Calibration? Calibration(Plan plan) => File?.Read(plan.Scheme).Calibration;

        /// <summary>Null also where the framework lacks something that the declaration needs.</summary>
        public Compiled.Valid? CompileFor(Framework framework, CancellationToken cancellation) =>
            Compile(cancellation) is { } valid && (framework.HasRuntimeLibrary || LibraryNeeds.Of(valid) is null) ? valid : null;
    }
}
