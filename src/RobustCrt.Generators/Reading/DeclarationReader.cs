using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>Turns attributes' arguments into a declaration. An option of the attributes is read here and nowhere else.</summary>
internal static class DeclarationReader
{
    /// <exception cref="DeclarationException">The type's lists do not go with its readings.</exception>
    public static Declaration Read(DeclaredType type, DeclarationKind kind)
    {
        AttributeData main = type.Main;
        IEnumerable<ReadingDeclaration> readings =
            type.Members.Length > 0
                ? type.Members.Select(member => member.Declare())
                : main.Items().Select(size => new ReadingDeclaration(Attributes.ToNumber(size) ?? double.NaN));
        var declaration = new Declaration(kind, new(readings))
        {
            Groups = new(type.Groups.Select(Group)),
            Method = (ReconstructionMethod)(main.Number("Method")?.Whole ?? 0),
            Min = main.Number("Min"),
            Max = main.Number("Max"),
            Tolerance = main.Number("Tolerance")?.Real,
            FullScale = main.Number("FullScale")?.Real,
            Sigma = main.Number("Sigma")?.Real,
            Spares = (int)(main.Number("Spares")?.Whole ?? 0),
            Span = main.Number("Span")?.Real,
            Noise = List(main, "Noise") is { } noise ? new(noise.Select(size => size.Real)) : null,
        };
        return declaration.WithLists(List(main, "FullScales"), List(main, "Offsets"));
    }

    private static GroupDeclaration Group(AttributeData group) =>
        new(new(group.Items().Select(GroupMember.From)), group.Option("Name")?.Value as string);

    private static Number[]? List(AttributeData attribute, string name) =>
        attribute.Option(name) is { IsNull: false } list
            ? [.. Attributes.Items(list).Select(item => Attributes.ToNumber(item) ?? double.NaN)]
            : null;
}
