using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>
/// A type with RobustCrt's attributes, as the compiler sees it. It holds symbols, so only its
/// <see cref="Target"/> may enter the generator's pipeline.
/// </summary>
internal sealed record DeclaredType(INamedTypeSymbol Symbol, AttributeData Main, AttributeData[] Groups, ReadingMember[] Members)
{
    /// <summary>Null where there is an <see cref="Error"/>.</summary>
    public Target? Target { get; private init; }

    /// <summary>What is wrong with the type or the use of the attributes. Their numbers are checked by the planner.</summary>
    public (Finding Finding, Location? Location)? Error { get; private init; }

    /// <summary>Null for a type with none of our attributes, or with one that does not compile.</summary>
    public static DeclaredType? Read(INamedTypeSymbol type, CancellationToken cancellation)
    {
        AttributeData[] ours =
        [
            .. type.GetAttributes().Where(attribute => attribute.Role() is not null).InSourceOrder(attribute => attribute),
        ];
        AttributeData[] mains = [.. ours.Where(attribute => Enum.IsDefined(typeof(DeclarationKind), attribute.Role()))];
        AttributeData[] groups = [.. ours.Where(attribute => attribute.Role() == "ModuliGroup")];
        ReadingMember[] members = ReadingMember.Of(type);
        AttributeData[] all = [.. mains, .. groups, .. members.Select(member => member.Attribute)];
        if (all.Length == 0 || all.Any(Attributes.IsBroken) || type.TypeKind is not (TypeKind.Class or TypeKind.Struct))
        {
            return null;
        }

        var declared = new DeclaredType(type, all[0], groups, members);
        if (mains.Length != 1)
        {
            return mains.Length == 0
                ? declared.Failing(
                    FindingKind.BadOption,
                    all[0].Syntax(),
                    $"[{all[0].Role()}] needs [{(all[0].Role() == "Period" ? "Periods" : "Moduli")}] on '{type.Name}'"
                )
                : declared.Failing(
                    FindingKind.BadOption,
                    mains[1].Syntax(),
                    $"A type takes only one of [Moduli], [Periods] and [Frequencies]"
                );
        }

        var kind = (DeclarationKind)Enum.Parse(typeof(DeclarationKind), mains[0].Role());
        return declared.CheckHost(cancellation)
            ?? declared.CheckMembers(kind)
            ?? declared with
            {
                Target = new Target(
                    Host.Of(type),
                    declared.Declare(kind),
                    new(members.Select(member => member.TypeKeyword)),
                    new(Collisions.Namesakes(type).Select(Collisions.Signature))
                ),
            };
    }

    private DeclaredType Failing(FindingKind kind, SyntaxNodeOrToken? at, FormattableString message) =>
        this with
        {
            Error = (new Finding(kind, default, FormattableString.Invariant(message)), at?.GetLocation()),
        };

    private DeclaredType? CheckHost(CancellationToken cancellation)
    {
        TypeDeclarationSyntax[] declarations = [.. Host.Declarations(Symbol, cancellation)];
        if (declarations.FirstOrDefault(Host.IsFileLocal) is { } local)
        {
            return Failing(
                FindingKind.NotExtensible,
                local.Identifier,
                $"'{local.Identifier.ValueText}' is a file type, which generated code cannot extend; make it internal"
            );
        }

        return declarations.FirstOrDefault(each => !each.Modifiers.Any(SyntaxKind.PartialKeyword)) is { } closed
            ? Failing(
                FindingKind.NotExtensible,
                closed.Identifier,
                $"'{closed.Identifier.ValueText}' must be partial to receive generated code"
            )
            : null;
    }

    private DeclaredType? CheckMembers(DeclarationKind kind)
    {
        var seen = new HashSet<string>();
        foreach (ReadingMember member in Members)
        {
            FormattableString? fault = member.Fault(kind);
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

    private Declaration Declare(DeclarationKind kind)
    {
        IEnumerable<ReadingDeclaration> readings =
            Members.Length > 0
                ? Members.Select(member => member.Declare())
                : Main.Items().Select(size => new ReadingDeclaration(Attributes.ToNumber(size) ?? double.NaN));
        return new Declaration(kind, new(readings))
        {
            Groups = new(
                Groups.Select(group => new GroupDeclaration(
                    new(group.Items().Select(GroupMember.From)),
                    group.Option("Name")?.Value as string
                ))
            ),
            Method = (ReconstructionMethod)(Main.Number("Method")?.Whole ?? 0),
            Min = Main.Number("Min"),
            Max = Main.Number("Max"),
            Tolerance = Main.Number("Tolerance")?.Real,
            FullScale = Main.Number("FullScale")?.Real,
            Span = Main.Number("Span")?.Real,
            Noise = Main.Option("Noise") is { IsNull: false } noise
                ? new(Attributes.Items(noise).Select(size => Attributes.ToNumber(size)?.Real ?? double.NaN))
                : null,
        };
    }
}
