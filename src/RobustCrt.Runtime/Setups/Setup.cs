using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Setups;

/// <summary>A declaration to try, with how it came from the user's own.</summary>
/// <param name="Declaration">The declaration.</param>
/// <param name="Scheme">The same, checked.</param>
internal sealed record Setup(Declaration Declaration, Scheme Scheme)
{
    /// <summary>The last slip that was undone.</summary>
    public SetupFindingKind Kind { get; private init; }

    /// <summary>What to change, in whole sentences.</summary>
    public string Description { get; private init; } = "";

    /// <summary>How many of the user's own numbers it does not keep.</summary>
    public int Changes { get; private init; }

    public double[] FullScales => [.. RealChannel.Of(Scheme).Select(channel => channel.FullScale)];

    public Number[] Sizes => [.. Declaration.Readings.Select(reading => reading.Size)];

    /// <summary>It is the same for set-ups that decode alike, however they are written.</summary>
    public EquatableArray<Rational> Key =>
        new([Scheme.Min, Scheme.Max, .. Scheme.Channels.SelectMany(each => new[] { each.Period, each.FullScale, each.Offset })]);

    public static string Text(double number) => Invariant($"{number:G7}");

    public static string List(IEnumerable<double> numbers) => Names.List(numbers.Select(Text));

    /// <summary>The set-up after one more change, or null if its declaration is not valid. Groups name sizes, so they are dropped.</summary>
    public Setup? Undo(SetupFindingKind kind, Declaration declaration, string description, int changes)
    {
        declaration = declaration.Readings.Select(reading => reading.Size).SequenceEqual(Sizes)
            ? declaration
            : declaration with
            {
                Groups = default,
            };
        try
        {
            return new(declaration, SchemeReader.Read(declaration))
            {
                Kind = kind,
                Description = $"{description} {Description}".Trim(),
                Changes = Changes + changes,
            };
        }
        catch (DeclarationException)
        {
            return null;
        }
    }

    /// <summary>Moduli take only whole numbers.</summary>
    public Number NumberOf(double number) => Scheme.IsReal || number != Math.Round(number) ? number : (Number)(long)number;

    public Declaration WithSizes(IReadOnlyList<Number> sizes) =>
        Declaration with
        {
            Readings = new(Declaration.Readings.Select((reading, i) => reading with { Size = sizes[i] })),
        };

    public Declaration WithFullScales(double[] scales)
    {
        bool areAlike = scales.Distinct().Count() == 1;
        return Declaration with
        {
            FullScale = areAlike ? scales[0] : null,
            Readings = new(Declaration.Readings.Select((reading, i) => reading with { FullScale = areAlike ? null : NumberOf(scales[i]) })),
        };
    }

    /// <summary>Null where the planner refuses the declaration.</summary>
    public Reconstructor? Decoder(Reconstructor like) =>
        Planner.TryPlan(Declaration, CancellationToken.None) is { } plan ? like.For(plan) : null;
}
