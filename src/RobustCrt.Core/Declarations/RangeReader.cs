using RobustCrt.Numbers;

namespace RobustCrt.Declarations;

/// <summary>Checks Min and Max against the common period, and tells an interval from the circle.</summary>
internal static class RangeReader
{
    public static Scheme Read(Declaration declaration, Channel[] channels, bool commensurate)
    {
        bool isReal = declaration.Kind != DeclarationKind.Moduli;
        Rational lcm = channels.Select(channel => channel.Period).Aggregate(Rational.Lcm);
        Rational resolvable = channels.Min(channel => channel.Period) * Limits.Cycles;
        Rational? period = commensurate || lcm <= resolvable ? lcm : null;
        Rational min = End(declaration.Min, "Min", isReal, resolvable) ?? 0;
        if (End(declaration.Max, "Max", isReal, resolvable) is not { } max)
        {
            if (period is null)
            {
                throw new DeclarationException(
                    FindingKind.BadRange,
                    default,
                    $"These {declaration.PluralNoun} have no common period, so Max is needed"
                );
            }

            if (isReal && lcm > resolvable)
            {
                throw new DeclarationException(
                    FindingKind.BadRange,
                    default,
                    $"The common period, {lcm}, is too long for a double to resolve, so Max is needed"
                );
            }

            return new Scheme(isReal, channels, period, min, null);
        }

        var site = new Site(Option: "Max");
        Rational length = max - min;
        if (length.Sign < 0 || (isReal && length.Sign == 0))
        {
            throw new DeclarationException(FindingKind.BadRange, site, $"The range from {min} to {max} is empty");
        }

        // The ends of a real range are rounded. An integer circle may be written with or without its far end.
        Rational slack = isReal ? Rational.Max(lcm, Rational.Max(min.Abs(), max.Abs())) * Rational.Power(2, -48) : 0;
        if (length > lcm + slack)
        {
            throw new DeclarationException(
                FindingKind.BadRange,
                site,
                $"The range from {min} to {max} is longer than the common period, {lcm}, after which the readings repeat; shorten the range, or add a coarse reading with a long period, such as a turn counter"
            );
        }

        Rational leastCircle = lcm - (isReal || declaration.KeepsEnds ? slack : 1);
        return new Scheme(isReal, channels, period, min, length >= leastCircle ? null : length);
    }

    private static Rational? End(Number? declared, string option, bool isReal, Rational resolvable)
    {
        if (declared is not { } number)
        {
            return null;
        }

        if (!number.IsFinite)
        {
            throw new DeclarationException(FindingKind.BadRange, new(Option: option), $"{option} must be finite; found {number}");
        }

        Rational end = number.ToRational();
        if (isReal && end.Abs() > resolvable)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                new(Option: option),
                $"{option} must be no further from zero than 2^40 times the shortest period; found {number}"
            );
        }

        return end;
    }
}
