using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Setups;

/// <summary>The slips that people make in a declaration. Each method proposes the set-ups that would undo one, and judges none of them.</summary>
internal sealed class Slips(Setup given, Trial trial, ColumnFaults columns)
{
    /// <summary>Up to this many readings, all 120 orders are tried. Past it, only exchanges of two and the reverse order are.</summary>
    private const int MostPermuted = 5;

    /// <summary>A size that is more of its unit than this counts no teeth or fringes.</summary>
    private const int MostTeeth = 10_000;

    private readonly Declaration _declaration = given.Declaration;

    /// <summary>From the likeliest.</summary>
    public IEnumerable<Setup> All =>
        new[] { FullScale(), Order(), Inverse(), Size(parts: 1), Backwards(), Travel() }.SelectMany(each => each).OfType<Setup>();

    /// <summary>Even tooth counts hide their unit, since 20/200 and 22/200 are also hundredths. These are tried if nothing else passes.</summary>
    public IEnumerable<Setup> FinerSizes => Enumerable.Range(2, 4).SelectMany(Size).OfType<Setup>();

    private IEnumerable<int> Readings => Enumerable.Range(0, given.Scheme.Count);

    private Course Course => trial.CourseOf(given.Scheme);

    public IEnumerable<Setup?> FullScale()
    {
        double?[] own = [.. Readings.Select(columns.OwnScale)];
        double[] declared = given.FullScales;

        // A reading that never wraps keeps its scale, or shares that of another.
        foreach (double? shared in own.Prepend(null).Distinct())
        {
            double[] scales = [.. declared.Select((scale, i) => Math.Sign(scale) * (own[i] ?? shared ?? Math.Abs(scale)))];
            yield return Scaled(SetupFindingKind.FullScale, scales, changes: scales.Except(declared).Count());
        }
    }

    /// <summary>A course shows only which readings run against the others, so both halves are proposed.</summary>
    public IEnumerable<Setup?> Backwards()
    {
        double[] declared = given.FullScales;
        IEnumerable<int[]> signs = Course.IsSeen
            ?
            [
                [.. Course.Line.Select(part => part < 0 ? -1 : 1)],
            ]
            : Readings.Select(odd => declared.Select((scale, i) => Math.Sign(scale) * (i == odd ? -1 : 1)).ToArray());
        foreach (int[] each in signs.SelectMany(each => new[] { each, Array.ConvertAll(each, sign => -sign) }))
        {
            double[] scales = [.. declared.Select((scale, i) => each[i] * Math.Abs(scale))];
            yield return Scaled(SetupFindingKind.Backwards, scales, changes: Readings.Count(i => scales[i] != declared[i]));
        }
    }

    /// <summary>The range that holds both the declared one and some values, with round ends.</summary>
    public Setup? Widened(double low, double high)
    {
        (double min, double max) = (given.Scheme.Min.ToDouble(), given.Scheme.Max.ToDouble());
        Rational step = Rational.Power(10, Math.Max(given.Scheme.IsReal ? int.MinValue : 0, (int)Math.Floor(Math.Log10(max - min)) - 1));
        min = low < min ? (step * (Rational.Exactly(low) / step).Floor()).ToDouble() : min;
        max = high > max ? (step * (Rational.Exactly(high) / step).Ceiling()).ToDouble() : max;
        Declaration wider = _declaration with { Min = given.NumberOf(min), Max = given.NumberOf(max) };
        return given.Undo(
            SetupFindingKind.Range,
            wider,
            $"Widen the range to run from {Setup.Text(min)} to {Setup.Text(max)}.",
            changes: 2
        );
    }

    private static IEnumerable<int[]> Permutations(int[] items) =>
        items.Length <= 1
            ? [items]
            : items.SelectMany(first => Permutations([.. items.Where(item => item != first)]).Select(rest => (int[])[first, .. rest]));

    private IEnumerable<Setup?> Order()
    {
        int[] Exchanged(int a, int b) =>
            [
                .. Readings.Select(i =>
                    i == a ? b
                    : i == b ? a
                    : i
                ),
            ];
        IEnumerable<int[]> orders =
            given.Scheme.Count <= MostPermuted
                ? Permutations([.. Readings])
                : Readings.SelectMany(a => Readings.Take(a).Select(b => Exchanged(a, b))).Append([.. Readings.Reverse()]);
        foreach (int[] order in orders)
        {
            Number[] sizes = [.. order.Select(i => given.Sizes[i])];
            string text = $"Give the {_declaration.PluralNoun} in the order {Setup.List(sizes.Select(size => size.Real))}";
            yield return given.Undo(SetupFindingKind.Order, given.WithSizes(sizes), text + ".", changes: 0);

            Declaration whole = _declaration with
            {
                Readings = new(order.Select(i => _declaration.Readings[i])),
                Noise = _declaration.Noise is { } noise ? new(order.Select(i => noise[i])) : null,
            };
            yield return given.Undo(SetupFindingKind.Order, whole, text + ", each with its own full scale, offset and noise.", changes: 0);
        }
    }

    /// <summary>The two kinds have other default full scales, so the readings may be in either unit. Frequencies may also be meant over the range.</summary>
    private IEnumerable<Setup?> Inverse()
    {
        bool toPeriods = _declaration.Kind == DeclarationKind.Frequencies;
        double? range = toPeriods || _declaration.Max is null ? null : _declaration.Max.Value.Real - (_declaration.Min?.Real ?? 0);
        Declaration[] units = given.Scheme.IsReal ? [_declaration, given.WithFullScales(given.FullScales)] : [];
        foreach (Declaration declaration in units)
        {
            foreach (double? span in new[] { range == 1 ? null : range, null })
            {
                Declaration other = declaration with
                {
                    Kind = toPeriods ? DeclarationKind.Periods : DeclarationKind.Frequencies,
                    Span = span,
                };
                string over = span is { } length ? $" over a span of {Setup.Text(length)}" : "";
                string text = $"Declare the same numbers as {other.PluralNoun}{over}, and not as {_declaration.PluralNoun}.";
                yield return given.Undo(SetupFindingKind.Inverse, other, text, changes: 0);
            }
        }
    }

    /// <summary>Each size in turn takes the whole numbers of units on both sides of what the course measures.</summary>
    private IEnumerable<Setup?> Size(int parts)
    {
        Rational[] sizes = [.. given.Sizes.Select(size => size.ToRational())];
        Rational unit = (given.Scheme.IsReal ? sizes.Append(1) : sizes).Aggregate(Rational.Gcd) / parts;
        double[] declared = Trial.Direction(given.Scheme);
        foreach (int i in Readings.Where(_ => Course.IsSeen && sizes.Max() / unit <= MostTeeth && (given.Scheme.IsReal || unit.IsWhole)))
        {
            double[] others = [.. declared.Select((part, j) => j == i ? 0 : part)];
            double speed = Math.Abs(Course.Line[i] / declared[i] * Vectors.SquaredLength(others) / Vectors.Dot(Course.Line, others));
            double teeth = (sizes[i] / unit).ToDouble() * (_declaration.Kind == DeclarationKind.Frequencies ? speed : 1 / speed);
            foreach (int count in teeth <= MostTeeth ? Enumerable.Range((int)teeth - 1, 4) : [])
            {
                double size = (unit * new BigInteger(count)).ToDouble();
                Number[] changed = [.. given.Sizes.Select((old, j) => j == i ? given.NumberOf(size) : old)];
                string text =
                    $"Change {_declaration.Noun} {Names.Indexed("", i + 1)} from {Setup.Text(given.Sizes[i].Real)} to {Setup.Text(size)}.";
                yield return given.Undo(SetupFindingKind.Size, given.WithSizes(changed), text, changes: 1);
            }
        }
    }

    /// <summary>Offsets hide where the travel lies, so the range grows at both ends. No range can hold more than the common period.</summary>
    private IEnumerable<Setup?> Travel()
    {
        Scheme scheme = given.Scheme;
        double travel = trial.Travel(scheme);
        if (!trial.FitsRange(scheme) && !(travel > scheme.Period?.ToDouble()))
        {
            double centre = (scheme.Min + scheme.Max).ToDouble() / 2;
            yield return Widened(centre - travel / 2, centre + travel / 2);
        }
    }

    private Setup? Scaled(SetupFindingKind kind, double[] scales, int changes)
    {
        string text =
            scales.Distinct().Count() == 1
                ? $"Set the full scale to {Setup.Text(scales[0])}."
                : $"Set the full scales to {Setup.List(scales)}.";
        return given.Undo(kind, given.WithFullScales(scales), text, changes);
    }
}
