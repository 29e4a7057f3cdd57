using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>A field, property or parameter that carries [Modulus] or [Period].</summary>
internal sealed record ReadingMember(ISymbol Symbol, AttributeData Attribute)
{
    private ITypeSymbol? Type => (Symbol as IFieldSymbol)?.Type ?? (Symbol as IPropertySymbol)?.Type ?? (Symbol as IParameterSymbol)?.Type;

    public string TypeKeyword => Type?.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) ?? "";

    public static ReadingMember[] Of(INamedTypeSymbol type) =>
        [
            .. type.GetMembers()
                .SelectMany(member => member is IMethodSymbol method ? method.Parameters.Cast<ISymbol>() : [member])
                .SelectMany(member =>
                    member
                        .GetAttributes()
                        .Where(attribute => attribute.Role() is "Modulus" or "Period")
                        .Select(attribute => new ReadingMember((member as IFieldSymbol)?.AssociatedSymbol ?? member, attribute))
                )
                .InSourceOrder(member => member.Attribute),
        ];

    public ReadingDeclaration Declare() =>
        new(
            Attributes.ToNumber(Attribute.Items().First()) ?? double.NaN,
            Symbol.Name,
            Attribute.Number("FullScale")?.Real,
            Attribute.Number("Offset")
        );

    /// <summary>Why this member cannot hold a reading of a declaration, or null where it can.</summary>
    public FormattableString? Fault(DeclarationKind kind)
    {
        string role = Attribute.Role() ?? "";
        DeclarationKind needed = role == "Modulus" ? DeclarationKind.Moduli : DeclarationKind.Periods;
        if (kind != needed)
        {
            return $"[{role}] belongs in a type with [{needed}], not [{kind}]";
        }

        bool readable = Symbol switch
        {
            IParameterSymbol parameter => parameter.DeclaringSyntaxReferences.Any(reference =>
                reference.GetSyntax().Parent?.Parent is RecordDeclarationSyntax
            ),
            IPropertySymbol property => property
                is { IsStatic: false, IsIndexer: false, GetMethod: not null, ExplicitInterfaceImplementations.IsEmpty: true },
            _ => Symbol is IFieldSymbol { IsStatic: false },
        };
        if (!readable)
        {
            return $"'{Symbol.Name}' cannot hold a reading: [{role}] goes on an instance field, a readable property or a record's parameter";
        }

        SpecialType type = Type?.SpecialType ?? SpecialType.None;
        SpecialType last = kind == DeclarationKind.Moduli ? SpecialType.System_UInt64 : SpecialType.System_Double;
        return type >= SpecialType.System_SByte && type <= last
            ? null
            : (FormattableString)
                $"'{Symbol.Name}' must have a built-in {(kind == DeclarationKind.Moduli ? "integer" : "numeric")} type, not '{Type}'";
    }
}
