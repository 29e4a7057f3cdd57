using System.Numerics;
using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Reading;

/// <summary>Makes up a sound declaration that has the same members as a faulty one would, as far as that can be told.</summary>
internal static class Outline
{
    /// <summary>The size of every made-up reading, and one that needs a long.</summary>
    private const long ShortSize = 4,
        LongSize = 1L << 32;

    /// <summary>Null where the number of readings is not known.</summary>
    public static Declaration? Of(DeclaredType type, DeclarationKind kind)
    {
        int count = type.Members.Length > 0 ? type.Members.Length : Arguments.Items(type.Main).Count;
        if (count is < 2 or > Limits.Moduli)
        {
            return null;
        }

        bool isWhole = kind == DeclarationKind.Moduli;
        long[] sizes = isWhole ? KnownSizes(type) : [];
        bool isLong = sizes.Any(size => size > int.MaxValue) && !type.AllAttributes.Any(attribute => IsWritten(attribute, "FullScale"));
        Number size = isLong ? LongSize : ShortSize;
        var outline = new Declaration(
            kind,
            new(Enumerable.Range(0, count).Select(i => new ReadingDeclaration(size, type.Members.ElementAtOrDefault(i)?.Symbol.Name)))
        )
        {
            Sigma = IsWritten(type.Main, "Sigma") ? 1 : null,
            Spares = IsWritten(type.Main, "Spares") && type.Main.Number("Spares")?.Whole != 0 && count > 2 ? 1 : 0,
        };

        // The ends of the range decide the type of the value.
        return (isWhole ? ValueWidth(type.Main, sizes) : (Width?)null) switch
        {
            null => outline,
            Width.Int => outline with { Max = 1L },
            Width.Wide when outline.Sigma is null => outline with { Min = long.MaxValue },
            _ => outline with { Min = LongSize },
        };
    }

    private static bool IsWritten(AttributeData attribute, string option) => Arguments.Option(attribute, option) is not null;

    private static long[] KnownSizes(DeclaredType type)
    {
        IEnumerable<AttributeData> holders = type.Members.Length > 0 ? type.Members.Select(member => member.Attribute) : [type.Main];
        IEnumerable<object?> items = holders.Where(holder => holder.ConstructorArguments.Length == 1).SelectMany(Attributes.Items);
        return [.. items.Select(item => Attributes.ToNumber(item)?.Whole ?? 0).Where(size => size > 0)];
    }

    /// <summary>An end that cannot be read is taken to be small, since an int converts to the wider types.</summary>
    private static Width ValueWidth(AttributeData main, long[] sizes)
    {
        BigInteger min = main.Number("Min")?.Whole ?? 0;
        BigInteger period = sizes.Select(size => (BigInteger)size).Aggregate(BigInteger.One, Integers.Lcm);
        return Widths.Of(min, IsWritten(main, "Max") ? main.Number("Max")?.Whole ?? 0 : min + period - 1);
    }
}
