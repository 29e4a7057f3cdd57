using System.Globalization;
using RobustCrt.Numbers;

namespace RobustCrt.Declarations;

/// <summary>Which attribute a declaration uses; each is named for it.</summary>
internal enum DeclarationKind
{
    Moduli,
    Periods,
    Frequencies,
}

/// <summary>A number as the user gave it: a long, which a double could not always hold, or a double.</summary>
internal readonly record struct Number(long? Whole, double Real)
{
    public bool IsFinite => !double.IsNaN(Real) && !double.IsInfinity(Real);

    public static implicit operator Number(long value) => new(value, value);

    public static implicit operator Number(double value) => new(null, value);

    public Rational ToRational() => Whole ?? SimpleFractions.Read(Real);

    public bool SameAs(Number other) => Whole is { } a && other.Whole is { } b ? a == b : Real == other.Real;

    public override string ToString() => Whole?.ToString(CultureInfo.InvariantCulture) ?? Decimals.RoundTrip(Real);
}

/// <summary>One reading: its modulus, period or frequency, and the member that holds it, if any.</summary>
internal sealed record ReadingDeclaration(Number Size, string? Name = null, Number? FullScale = null, Number? Offset = null)
{
    /// <summary>The bits of its member's type, if that is an integer.</summary>
    public int? Bits { get; init; }
}

/// <summary>One argument of a group: a modulus or a name. With neither, it was something else.</summary>
internal sealed record GroupMember(Number? Size, string? Name)
{
    public static GroupMember From(object? argument) =>
        argument switch
        {
            string name => new(null, name),
            sbyte or byte or short or ushort or int or uint or long => new(Convert.ToInt64(argument, CultureInfo.InvariantCulture), null),
            ulong size and <= long.MaxValue => new((long)size, null),
            float or double => new(Convert.ToDouble(argument, CultureInfo.InvariantCulture), null),
            _ => new(null, null),
        };

    public bool Names(ReadingDeclaration reading) =>
        Size is { } size ? size.SameAs(reading.Size) : Name is not null && Name == reading.Name;
}

/// <summary>One declared stage.</summary>
internal sealed record GroupDeclaration(EquatableArray<GroupMember> Members, string? Name = null);

/// <summary>What the user wrote, unchecked: an attribute's arguments, or the same given at run time.</summary>
internal sealed record Declaration(DeclarationKind Kind, EquatableArray<ReadingDeclaration> Readings)
{
    public EquatableArray<GroupDeclaration> Groups { get; init; }

    public ReconstructionMethod Method { get; init; }

    public Number? Min { get; init; }

    public Number? Max { get; init; }

    public double? Tolerance { get; init; }

    public EquatableArray<double>? Noise { get; init; }

    public double? FullScale { get; init; }

    public double? Span { get; init; }

    public double? Sigma { get; init; }

    public int Spares { get; init; }

    /// <summary>Whether integers that just fill their common period are still a range, as they are for some readings of a longer circle.</summary>
    public bool KeepsEnds { get; init; }

    /// <summary>What messages call one of the declared numbers.</summary>
    public string Noun =>
        Kind switch
        {
            DeclarationKind.Moduli => "modulus",
            DeclarationKind.Periods => "period",
            _ => "frequency",
        };

    public string PluralNoun => Kind.ToString().ToLowerInvariant();

    public static Declaration Of(DeclarationKind kind, IEnumerable<Number> sizes) =>
        new(kind, new(sizes.Select(size => new ReadingDeclaration(size))));

    /// <summary>The same with a full scale and an offset for each reading, from whichever list is given.</summary>
    /// <exception cref="DeclarationException">A list has the wrong length, or repeats what a member declares.</exception>
    public Declaration WithLists(IReadOnlyList<Number>? fullScales, IReadOnlyList<Number>? offsets)
    {
        CheckList("FullScales", fullScales, Readings.Any(reading => reading.FullScale is not null));
        CheckList("Offsets", offsets, Readings.Any(reading => reading.Offset is not null));

        ReadingDeclaration Completed(ReadingDeclaration reading, int i) =>
            reading with
            {
                FullScale = fullScales?[i] ?? reading.FullScale,
                Offset = offsets?[i] ?? reading.Offset,
            };

        return this with
        {
            Readings = new(Readings.Select(Completed)),
        };
    }

    /// <summary>The same with the default method and no groups, which reaches the limit.</summary>
    public Declaration Unconstrained() => this with { Method = ReconstructionMethod.Auto, Groups = default };

    /// <summary>The same without one reading, and without the groups that this leaves empty.</summary>
    public Declaration Without(int reading)
    {
        ReadingDeclaration[] rest = [.. Readings.Where((_, i) => i != reading)];
        var alive = new Dictionary<GroupDeclaration, bool>();

        bool Survives(GroupMember member) =>
            rest.Any(member.Names) || Groups.Any(group => member.Name is not null && group.Name == member.Name && Alive(group));

        // Remembered, since groups that share groups could otherwise take exponential time.
        bool Alive(GroupDeclaration group)
        {
            if (!alive.TryGetValue(group, out bool isAlive))
            {
                isAlive = group.Members.Any(Survives);
                alive[group] = isAlive;
            }

            return isAlive;
        }

        return this with
        {
            Readings = new(rest),
            Noise = Noise is { } noise ? new(noise.Where((_, i) => i != reading)) : null,
            Groups = new(Groups.Where(Alive).Select(group => group with { Members = new(group.Members.Where(Survives)) })),
        };
    }

    private void CheckList(string option, IReadOnlyList<Number>? list, bool isOnMembers)
    {
        if (list is null)
        {
            return;
        }

        var site = new Site(Option: option);
        if (list.Count != Readings.Count)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                site,
                $"{option} needs one number for each of the {Readings.Count} readings; found {list.Count}"
            );
        }

        if (isOnMembers)
        {
            throw new DeclarationException(FindingKind.BadOption, site, $"Give {option} on the type or on its members, not on both");
        }
    }
}
