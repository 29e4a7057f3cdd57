using RobustCrt.Declarations;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Tooling.Advice;

/// <summary>Finds numbers that are valid, but were probably meant in another unit or for another place. Each rule is one method.</summary>
internal sealed class Slips(Declaration declaration, Scheme scheme)
{
    /// <summary>Rounding to a whole count adds an error with this standard deviation, which is the root of a twelfth.</summary>
    private const double Rounding = 0.29;

    /// <summary>A quiet encoder may well declare half of its rounding, but hardly a tenth.</summary>
    private const double LeastSigmaOfCounts = Rounding / 10;

    private IEnumerable<int> Indices => Enumerable.Range(0, scheme.Count);

    public IEnumerable<Finding?> Find() =>
        // A missing full scale makes every other number look wrong too.
        FullScaleTooSmall() is { } missing
            ? [missing]
            : [.. Indices.Select(TypeTooNarrow), SigmaTooLarge(), OneReadingSuffices(), RangeWithinOnePeriod(), SigmaBelowRounding()];

    private Rational FullScale(int reading) => scheme.Channels[reading].FullScale.Abs();

    private string Name(int reading) =>
        declaration.Readings[reading].Name is { } name ? $"'{name}'" : $"the reading for {scheme.Channels[reading].Label}";

    private double? Deviation(int reading) => declaration.Sigma * scheme.Channels[reading].Noise.ToDouble();

    private Finding? FullScaleTooSmall()
    {
        int[] faulty = [.. Indices.Where(i => declaration.Readings[i].Bits is not null && FullScale(i) <= 1)];
        if (faulty.Length == 0)
        {
            return null;
        }

        string fault =
            $"{Name(faulty[0])} is an integer, but one period of it is only {FullScale(faulty[0])}, so it cannot show where in the period it is";
        string others = faulty.Length > 1 ? $". The same goes for {Names.List(faulty.Skip(1).Select(Name))}" : "";
        const string Cure = "Set FullScale to the counts in one period, such as 4096 for 12 bits";
        return new(FindingKind.FullScaleTooSmall, new(Reading: faulty[0]), $"{fault}{others}. {Cure}");
    }

    private Finding? TypeTooNarrow(int reading)
    {
        // On a short range, a reading may never go through its whole period.
        Rational needed = Rational.Min(FullScale(reading), scheme.Extent / scheme.Channels[reading].Scale.Abs()).Floor();
        if (declaration.Readings[reading].Bits is not { } bits || needed <= Integers.PowerOfTwo(bits))
        {
            return null;
        }

        string fault = Invariant($"{Name(reading)} has {bits} bits, but it has to hold {needed} different readings in this range");
        return new(
            FindingKind.TypeTooNarrow,
            new(Reading: reading),
            $"{fault}. Give it a wider type, or set FullScale to the counts in one period"
        );
    }

    private Finding? SigmaTooLarge()
    {
        // At a quarter of a period, a reading's mean direction is under a third of its length, and its errors are close to uniform.
        int[] blind = [.. Indices.Where(i => 4 * Deviation(i) >= FullScale(i).ToDouble())];
        if (blind.Length == 0)
        {
            return null;
        }

        Number deviation = Deviation(blind[0]).GetValueOrDefault();
        string fault =
            $"Sigma gives {Name(blind[0])} a standard deviation of {deviation}, and one period of it is only {FullScale(blind[0])}, so it would say almost nothing";
        return new(
            FindingKind.SigmaTooLarge,
            new(Option: "Sigma"),
            $"{fault}. Give Sigma in the reading's own unit, or set FullScale to match it"
        );
    }

    private Finding? SigmaBelowRounding()
    {
        bool IsTooQuiet(int i) => (!scheme.IsReal || declaration.Readings[i].Bits is not null) && Deviation(i) < LeastSigmaOfCounts;
        if (declaration.Tolerance == 0 || !Indices.Any(IsTooQuiet))
        {
            return null;
        }

        string fault =
            $"Sigma is {(Number)declaration.Sigma.GetValueOrDefault()}, but rounding to a whole count alone gives {(Number)Rounding}, so the failure rate means little";
        return new(
            FindingKind.SigmaBelowRounding,
            new(Option: "Sigma"),
            $"{fault}. Give Sigma in counts, or set Tolerance = 0 if the readings are exact"
        );
    }

    /// <summary>With more readings, <see cref="Redundancy"/> finds this and can remove the reading.</summary>
    private Finding? OneReadingSuffices()
    {
        int shorter = scheme.Channels[0].Period < scheme.Channels[1].Period ? 0 : 1;
        (Channel fine, Channel coarse) = (scheme.Channels[shorter], scheme.Channels[1 - shorter]);
        if (scheme.Count > 2 || fine.Spread != coarse.Spread || !(coarse.Period / fine.Period).IsWhole)
        {
            return null;
        }

        string message =
            fine.Period == coarse.Period
                ? $"{fine.Label} is given twice, so the second reading adds no range. Check the {declaration.PluralNoun}"
                : $"{coarse.Label} alone covers the range and is as precise, so {fine.Label} adds no range. If the reading for {coarse.Label} is the coarser, say so with Noise";
        return new(FindingKind.OneReadingSuffices, new(Reading: shorter), message);
    }

    private Finding? RangeWithinOnePeriod()
    {
        Rational shortest = scheme.ShortestPeriod;
        if (!(scheme.Length < shortest))
        {
            return null;
        }

        string fault = $"The range is {scheme.Length} long and the shortest period is {shortest}, so no reading repeats within it";
        return new(FindingKind.RangeWithinOnePeriod, new(Option: "Max"), $"{fault}. Give Min and Max in the same unit as the periods");
    }
}
