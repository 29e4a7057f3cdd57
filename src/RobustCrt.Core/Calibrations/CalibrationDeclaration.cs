using RobustCrt.Calibrations;
using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>A declaration as a calibration file holds it. Each property is the attribute's of the same name, and null where that was not set.</summary>
#if ROBUSTCRT_GENERATOR
internal sealed class CalibrationDeclaration
#else
public sealed class CalibrationDeclaration
#endif
{
    /// <summary>The attribute: Moduli, Periods or Frequencies.</summary>
    public string Kind { get; init; } = "";

    /// <summary>The moduli, the periods or the frequencies.</summary>
    public IReadOnlyList<double> Sizes { get; init; } = [];

    /// <summary>The option Span.</summary>
    public double? Span { get; init; }

    /// <summary>The option Min.</summary>
    public double? Min { get; init; }

    /// <summary>The option Max.</summary>
    public double? Max { get; init; }

    /// <summary>The option FullScale.</summary>
    public double? FullScale { get; init; }

    /// <summary>Each reading's own full scale, or null.</summary>
    public IReadOnlyList<double?> FullScales { get; init; } = [];

    /// <summary>Each reading at value 0, or null.</summary>
    public IReadOnlyList<double?> Offsets { get; init; } = [];

    /// <summary>The option Tolerance.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The option Spares.</summary>
    public int Spares { get; init; }

    /// <summary>The name of a <see cref="ReconstructionMethod"/>.</summary>
    public string Method { get; init; } = "";

    /// <summary>Each stage, as the numbers of its members: the readings from 0, and then the stages.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Groups { get; init; } = [];

    internal static CalibrationDeclaration Of(Declaration declaration)
    {
        List<ReadingDeclaration> readings = [.. declaration.Readings];
        List<GroupDeclaration> groups = [.. declaration.Groups];
        int NumberOf(GroupMember member) =>
            readings.FindIndex(member.Names) is >= 0 and var reading
                ? reading
                : readings.Count + groups.FindIndex(group => group.Name == member.Name);

        return new()
        {
            Kind = declaration.Kind.ToString(),
            Sizes = [.. readings.Select(reading => reading.Size.Real)],
            Span = declaration.Span,
            Min = declaration.Min?.Real,
            Max = declaration.Max?.Real,
            FullScale = declaration.FullScale,
            FullScales = [.. readings.Select(reading => reading.FullScale?.Real)],
            Offsets = [.. readings.Select(reading => reading.Offset?.Real)],
            Tolerance = declaration.Tolerance,
            Spares = declaration.Spares,
            Method = declaration.Method.ToString(),
            Groups = [.. groups.Select(group => (IReadOnlyList<int>)[.. group.Members.Select(NumberOf)])],
        };
    }

    /// <exception cref="CalibrationException">It is not whole.</exception>
    internal Declaration Read()
    {
        static void Require(bool isSound, string property, string fault) =>
            Inspection.Require(isSound, $"{nameof(Declaration)}.{property}", fault);

        Require(Sizes is not null, nameof(Sizes), "is missing");
        Require(FullScales?.Count == Sizes!.Count, nameof(FullScales), "does not have one entry for each size");
        Require(Offsets?.Count == Sizes.Count, nameof(Offsets), "does not have one entry for each size");
        Require(Groups?.All(group => group is not null) == true, nameof(Groups), "is missing, or lacks a group");
        Require(Enum.TryParse(Kind, out DeclarationKind kind), nameof(Kind), "is not Moduli, Periods or Frequencies");
        Require(Enum.TryParse(Method, out ReconstructionMethod method), nameof(Method), "is not a method's name");

        Number Typed(double number) => kind == DeclarationKind.Moduli ? (long)number : (Number)number;
        Number? Given(double? number) => number is { } given ? Typed(given) : null;
        string StageName(int stage) => Numbers.Names.Indexed("Stage", stage + 1);
        GroupMember Member(int number) =>
            number >= 0 && number < Sizes!.Count ? new(Typed(Sizes[number]), null) : new(null, StageName(number - Sizes!.Count));

        return new(kind, new(Sizes!.Select((size, i) => new ReadingDeclaration(Typed(size), null, FullScales![i], Given(Offsets![i])))))
        {
            Span = Span,
            Min = Given(Min),
            Max = Given(Max),
            FullScale = FullScale,
            Tolerance = Tolerance,
            Spares = Spares,
            Method = method,
            Groups = new(Groups!.Select((group, k) => new GroupDeclaration(new(group.Select(Member)), StageName(k)))),
        };
    }
}
