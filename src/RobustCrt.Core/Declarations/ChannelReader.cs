using RobustCrt.Numbers;

namespace RobustCrt.Declarations;

/// <summary>Checks what is declared for one reading, and turns it into a channel.</summary>
internal static class ChannelReader
{
    /// <exception cref="DeclarationException">Its full scale or its offset is not valid.</exception>
    public static Channel Read(Declaration declaration, int index, Rational period)
    {
        ReadingDeclaration reading = declaration.Readings[index];
        if (reading.Offset is { IsFinite: false })
        {
            var site = new Site(Reading: index, Option: "Offset");
            throw new DeclarationException(FindingKind.BadOption, site, $"Offset must be finite; found {reading.Offset}");
        }

        Rational fullScale = FullScale(declaration, index, period);
        Rational offset = reading.Offset?.ToRational().Mod(fullScale.Abs()) ?? 0;
        Rational noise = declaration.Noise is { } sizes ? SimpleFractions.Read(sizes[index]) : 1;
        return new Channel(reading.Size.ToRational().ToString(), period, fullScale, offset, noise);
    }

    private static Rational FullScale(Declaration declaration, int index, Rational period)
    {
        if ((declaration.Readings[index].FullScale ?? declaration.FullScale) is not { } declared)
        {
            return declaration.Kind == DeclarationKind.Frequencies ? 1 : period;
        }

        var site = new Site(Reading: index, Option: "FullScale");
        SchemeReader.CheckPositive(Math.Abs(declared.Real), site);
        if (declaration.Kind != DeclarationKind.Moduli)
        {
            return declared.ToRational();
        }

        Rational counts = declared.Whole ?? Rational.Exactly(declared.Real);
        if (!counts.IsWhole || !(period / counts).IsWhole)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                site,
                $"FullScale must be a whole number that divides the modulus; {declared} does not divide {period}"
            );
        }

        return counts;
    }
}
