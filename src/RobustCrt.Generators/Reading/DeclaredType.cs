using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>A finding, and where to show it.</summary>
internal sealed record Located(Finding Finding, Location? Location);

/// <summary>
/// A type with RobustCrt's attributes, as the compiler sees it. It holds symbols, so only its
/// <see cref="Target"/> may enter the generator's pipeline.
/// </summary>
internal sealed record DeclaredType(INamedTypeSymbol Symbol, AttributeData Main, AttributeData[] Groups, ReadingMember[] Members)
{
    /// <summary>Null where there is an <see cref="Error"/>, or an attribute <see cref="IsBroken"/>.</summary>
    public Target? Target { get; private init; }

    /// <summary>What is wrong with the type or the use of the attributes. Their numbers are checked by the planner.</summary>
    public Located? Error { get; private init; }

    /// <summary>Whether an attribute does not compile.</summary>
    public bool IsBroken { get; private init; }

    public AttributeData? CalibrationFile { get; private init; }

    public IEnumerable<AttributeData> AllAttributes => [Main, .. Groups, .. Members.Select(member => member.Attribute)];

    /// <summary>Null for a type with none of our attributes.</summary>
    public static DeclaredType? Read(INamedTypeSymbol type, CancellationToken cancellation)
    {
        AttributeData[] ours =
        [
            .. type.GetAttributes().Where(attribute => attribute.Role() is not null).InSourceOrder(attribute => attribute),
        ];
        AttributeData[] mains = [.. ours.Where(attribute => Enum.IsDefined(typeof(DeclarationKind), attribute.Role()))];
        AttributeData[] groups = [.. ours.Where(attribute => attribute.Role() == "ModuliGroup")];
        AttributeData[] files = [.. ours.Where(attribute => attribute.Role() == "CalibrationFile")];
        ReadingMember[] members = ReadingMember.Of(type);
        AttributeData[] all = [.. mains, .. groups, .. members.Select(member => member.Attribute), .. files];
        if (all.Length == 0 || type.TypeKind is not (TypeKind.Class or TypeKind.Struct))
        {
            return null;
        }

        var declared = new DeclaredType(type, all[0], groups, members) { CalibrationFile = files.FirstOrDefault() };
        if (all.Any(Attributes.IsBroken))
        {
            return declared with { IsBroken = true };
        }

        if (mains.Length == 0)
        {
            DeclarationKind needed = groups.Length > 0 || members.Length == 0 ? DeclarationKind.Moduli : members[0].Kind;
            return declared.Failing(FindingKind.BadOption, all[0].Syntax(), $"[{all[0].Role()}] needs [{needed}] on '{type.Name}'");
        }

        if (mains.Length > 1)
        {
            return declared.Failing(
                FindingKind.BadOption,
                mains[1].Syntax(),
                $"A type takes only one of [Moduli], [Periods] and [Frequencies]"
            );
        }

        var kind = (DeclarationKind)Enum.Parse(typeof(DeclarationKind), mains[0].Role());
        return declared.CheckHost(cancellation) ?? declared.CheckMembers(kind) ?? declared.WithTarget(kind);
    }

    /// <summary>The target for placeholders, in case the declaration has an error. Null where the type cannot receive any.</summary>
    public Target? OutlineTarget(CancellationToken cancellation) =>
        Enum.TryParse(Main.Role(), out DeclarationKind kind) && CheckHost(cancellation) is null && Outline.Of(this, kind) is { } outline
            ? TargetFor(outline)
            : null;

    private Target TargetFor(Declaration declaration) =>
        new(Host.Of(Symbol), declaration)
        {
            MemberTypes = new(Members.Select(member => member.TypeKeyword)),
            WarningIds = new(Members.SelectMany(member => member.WarningIds()).Distinct()),
            Namesakes = new(Collisions.Namesakes(Symbol).Select(Collisions.Signature)),
            OverloadedNames = new(Collisions.OverloadedNames(Symbol)),
            Construction = Construction.Of(Symbol, Members),
        };

    private DeclaredType WithTarget(DeclarationKind kind)
    {
        try
        {
            string? path = CalibrationFile is null ? null : CalibrationFile.Items().First() as string ?? "";
            return this with { Target = TargetFor(DeclarationReader.Read(this, kind)) with { CalibrationPath = path } };
        }
        catch (DeclarationException error)
        {
            return this with { Error = new(error.Finding, Arguments.Locate(this, error.Finding.Site)) };
        }
    }

    private DeclaredType Failing(FindingKind kind, SyntaxNodeOrToken? at, FormattableString message) =>
        this with
        {
            Error = new(new Finding(kind, default, FormattableString.Invariant(message)), at?.GetLocation()),
        };

    private DeclaredType? CheckHost(CancellationToken cancellation)
    {
        TypeDeclarationSyntax[] declarations = [.. Host.Declarations(Symbol, cancellation)];
        if (declarations.FirstOrDefault(Host.IsFileLocal) is { } local)
        {
            string name = local.Identifier.ValueText;
            return Failing(
                FindingKind.NotExtensible,
                Place(local),
                $"'{name}' is a file type, which generated code cannot extend; make it internal"
            );
        }

        return declarations.FirstOrDefault(each => !each.Modifiers.Any(SyntaxKind.PartialKeyword)) is { } closed
            ? Failing(
                FindingKind.NotExtensible,
                Place(closed),
                $"'{closed.Identifier.ValueText}' must be partial to receive generated code"
            )
            : null;
    }

    /// <summary>An editor offers no fix for a diagnostic that lies outside the type that was analyzed, as an outer type's name does.</summary>
    private SyntaxNodeOrToken? Place(TypeDeclarationSyntax culprit)
    {
        bool isOwn = Symbol.DeclaringSyntaxReferences.Any(part => part.SyntaxTree == culprit.SyntaxTree && part.Span == culprit.Span);
        return isOwn ? culprit.Identifier : (SyntaxNodeOrToken)Main.Syntax();
    }

    private DeclaredType? CheckMembers(DeclarationKind kind)
    {
        var seen = new HashSet<string>();
        foreach (ReadingMember member in Members)
        {
            FormattableString? fault = member.Fault(kind, mayBeMissing: Main.Number("Spares")?.Whole is not (null or 0));
            if (fault is null && !seen.Add(member.Symbol.Name))
            {
                fault = $"'{member.Symbol.Name}' is marked as a reading twice";
            }

            if (fault is null && Main.Items().Any())
            {
                fault = $"Give the {kind.ToString().ToLowerInvariant()} on the type or on its members, not on both";
            }

            if (fault is not null)
            {
                return Failing(FindingKind.BadOption, member.Attribute.Syntax(), fault);
            }
        }

        return null;
    }
}
