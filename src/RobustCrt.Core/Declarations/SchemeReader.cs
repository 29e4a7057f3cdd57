using RobustCrt.Numbers;

namespace RobustCrt.Declarations;

/// <summary>Checks a declaration's numbers and turns them into a scheme.</summary>
internal static class SchemeReader
{
    /// <exception cref="DeclarationException">The declaration has an error.</exception>
    public static Scheme Read(Declaration declaration)
    {
        CheckSizes(declaration);
        CheckOptions(declaration);
        Rational[] periods = Periods(declaration, out bool commensurate);
        Channel[] channels = [.. periods.Select((period, i) => ChannelReader.Read(declaration, i, period))];
        Scheme scheme = RangeReader.Read(declaration, channels, commensurate);
        if (declaration.Sigma is not null)
        {
            CheckStatistical(scheme);
        }

        return scheme;
    }

    private static void CheckStatistical(Scheme scheme)
    {
        var site = new Site(Option: "Sigma");
        if (!scheme.SuitsDoubles)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                site,
                $"With Sigma, the moduli and the range must be within 2^44 of zero; narrow it with Max"
            );
        }

        if (scheme.Count > Limits.LatticeModuli && !scheme.IsSweepable)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                site,
                $"With Sigma and more than {Limits.LatticeModuli} readings, the range may span at most {Limits.SweptFolds} times the shortest period"
            );
        }
    }

    private static void CheckSizes(Declaration declaration)
    {
        int count = declaration.Readings.Count;
        if (count < 2)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                default,
                $"At least two {declaration.PluralNoun} are needed; found {count}"
            );
        }

        if (count > Limits.Moduli)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                new(Reading: Limits.Moduli),
                $"At most {Limits.Moduli} {declaration.PluralNoun} are supported; found {count}"
            );
        }

        for (int i = 0; i < count; i++)
        {
            Number size = declaration.Readings[i].Size;
            if (!size.IsFinite || size.Real <= 0)
            {
                throw new DeclarationException(
                    FindingKind.BadModuli,
                    new(Reading: i),
                    $"A {declaration.Noun} must be positive and finite; found {size}"
                );
            }

            if (declaration.Kind == DeclarationKind.Moduli && size.Whole >= Limits.Modulus)
            {
                throw new DeclarationException(FindingKind.BadModuli, new(Reading: i), $"A modulus must be below 2^62; found {size}");
            }

            CheckMagnitude(size.Real, $"A {declaration.Noun}", new(Reading: i));
        }
    }

    private static void CheckOptions(Declaration declaration)
    {
        if (declaration.Method is < ReconstructionMethod.Auto or > ReconstructionMethod.Lattice)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                new(Option: "Method"),
                $"{(int)declaration.Method} is not a ReconstructionMethod"
            );
        }

        if (declaration.Tolerance is { } tolerance && !(tolerance >= 0 && tolerance < double.PositiveInfinity))
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                new(Option: "Tolerance"),
                $"Tolerance must be finite and not negative; found {(Number)tolerance}"
            );
        }

        CheckPositive(declaration.Sigma, new(Option: "Sigma"));
        CheckPositive(declaration.Span, new(Option: "Span"));
        CheckPositive(declaration.FullScale is { } scale ? Math.Abs(scale) : null, new(Option: "FullScale"));
        if (declaration.Noise is not { } noise)
        {
            return;
        }

        if (noise.Count != declaration.Readings.Count)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                new(Option: "Noise"),
                $"Noise needs one number for each of the {declaration.Readings.Count} readings; found {noise.Count}"
            );
        }

        for (int i = 0; i < noise.Count; i++)
        {
            CheckPositive(noise[i], new(Option: "Noise", Item: i));
        }

        if (noise.Max() > Limits.NoiseRatio * noise.Min())
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                new(Option: "Noise"),
                $"The numbers in Noise must be within a factor of 10^6 of each other"
            );
        }
    }

    public static void CheckPositive(double? option, Site site)
    {
        if (option is not { } value)
        {
            return;
        }

        if (!(value > 0 && value < double.PositiveInfinity))
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                site,
                $"{site.Option} must be positive and finite; found {(Number)value}"
            );
        }

        CheckMagnitude(value, site.Option, site);
    }

    private static void CheckMagnitude(double value, string? subject, Site site)
    {
        if (value > Limits.Magnitude || value < 1 / Limits.Magnitude)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                site,
                $"{subject} must lie between 1e-30 and 1e30; found {(Number)value}"
            );
        }
    }

    private static Rational[] Periods(Declaration declaration, out bool commensurate)
    {
        commensurate = true;
        if (declaration.Kind == DeclarationKind.Moduli)
        {
            return [.. declaration.Readings.Select(reading => reading.Size.ToRational())];
        }

        Rational[] sizes = SimpleFractions.ReadTogether([.. declaration.Readings.Select(reading => reading.Size.Real)], out commensurate);
        if (sizes.Max() > sizes.Min() * Limits.Cycles)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                new(Reading: Array.IndexOf(sizes, sizes.Max())),
                $"The {declaration.PluralNoun} must be within a factor of 2^40 of each other"
            );
        }

        Rational span = SimpleFractions.Read(declaration.Span ?? 1);
        return declaration.Kind == DeclarationKind.Periods ? sizes : [.. sizes.Select(frequency => span / frequency)];
    }
}
