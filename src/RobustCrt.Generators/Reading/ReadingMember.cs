using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>A field, property or parameter that carries [Modulus], [Period] or [Frequency].</summary>
internal sealed record ReadingMember(ISymbol Symbol, AttributeData Attribute)
{
    private static readonly Dictionary<string, DeclarationKind> Kinds = new()
    {
        ["Modulus"] = DeclarationKind.Moduli,
        ["Period"] = DeclarationKind.Periods,
        ["Frequency"] = DeclarationKind.Frequencies,
    };

    /// <summary>The attribute that its type has to carry.</summary>
    public DeclarationKind Kind => Kinds[Attribute.Role() ?? ""];

    public string TypeKeyword => Type?.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) ?? "";

    private ITypeSymbol? Type =>
        Symbol switch
        {
            IFieldSymbol each => each.Type,
            IPropertySymbol each => each.Type,
            IParameterSymbol each => each.Type,
            _ => null,
        };

    private int? Bits =>
        TypeKeyword.TrimEnd('?') switch
        {
            "byte" or "sbyte" => 8,
            "short" or "ushort" => 16,
            "int" or "uint" => 32,
            "long" or "ulong" => 64,
            _ => null,
        };

    private bool IsReadable =>
        Symbol switch
        {
            IParameterSymbol parameter => parameter.DeclaringSyntaxReferences.Any(reference =>
                reference.GetSyntax().Parent?.Parent is RecordDeclarationSyntax
            ),
            IPropertySymbol property => property
                is { IsStatic: false, IsIndexer: false, GetMethod: not null, ExplicitInterfaceImplementations.IsEmpty: true },
            _ => Symbol is IFieldSymbol { IsStatic: false },
        };

    public static ReadingMember[] Of(INamedTypeSymbol type)
    {
        IEnumerable<ReadingMember> members =
            from member in type.GetMembers()
            from symbol in member is IMethodSymbol method ? method.Parameters.Cast<ISymbol>() : [member]
            from attribute in symbol.GetAttributes()
            where Kinds.ContainsKey(attribute.Role() ?? "")
            select new ReadingMember((symbol as IFieldSymbol)?.AssociatedSymbol ?? symbol, attribute);
        return [.. members.InSourceOrder(member => member.Attribute)];
    }

    public ReadingDeclaration Declare()
    {
        Number size = Attributes.ToNumber(Attribute.Items().First()) ?? double.NaN;
        return new(size, Symbol.Name, Attribute.Number("FullScale"), Attribute.Number("Offset")) { Bits = Bits };
    }

    /// <summary>The IDs of the warnings that reading it draws, where it is experimental or obsolete with an ID of its own.</summary>
    public IEnumerable<string> WarningIds()
    {
        // A record's parameter is read through the property of its name, whose getter may carry the attribute.
        ISymbol[] named = [.. Symbol.ContainingType.GetMembers(Symbol.Name)];
        IEnumerable<ISymbol> getters = named.OfType<IPropertySymbol>().Select(property => property.GetMethod).OfType<ISymbol>();
        IEnumerable<object?> ids = named
            .Concat(getters)
            .SelectMany(symbol => symbol.GetAttributes())
            .Select(attribute =>
                attribute.AttributeClass?.Name switch
                {
                    "ExperimentalAttribute" => attribute.ConstructorArguments.FirstOrDefault().Value,
                    "ObsoleteAttribute" => attribute.Option("DiagnosticId")?.Value,
                    _ => null,
                }
            );

        // An ID is the user's text, and only an identifier can stand in a pragma.
        return ids.OfType<string>().Where(SyntaxFacts.IsValidIdentifier);
    }

    /// <summary>Why this member cannot hold a reading of a declaration, or null where it can.</summary>
    public FormattableString? Fault(DeclarationKind kind, bool mayBeMissing)
    {
        string role = Attribute.Role() ?? "";
        if (kind != Kind)
        {
            return $"[{role}] belongs in a type with [{Kind}], not [{kind}]";
        }

        if (!IsReadable)
        {
            return $"'{Symbol.Name}' cannot hold a reading: [{role}] goes on an instance field, a readable property or a record's parameter";
        }

        bool wholeOnly = kind == DeclarationKind.Moduli;
        ITypeSymbol? inner = Type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : null;
        SpecialType type = (mayBeMissing ? inner ?? Type : Type)?.SpecialType ?? SpecialType.None;
        if (type < SpecialType.System_SByte || type > (wholeOnly ? SpecialType.System_UInt64 : SpecialType.System_Double))
        {
            return $"'{Symbol.Name}' must have a built-in {(wholeOnly ? "integer" : "numeric")} type, not '{Type}'{(inner is null || mayBeMissing ? "" : ", unless the type has Spares")}";
        }

        return null;
    }
}
