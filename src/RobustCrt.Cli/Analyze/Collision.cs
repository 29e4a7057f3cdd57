using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Two values whose readings are the same once errors reach the limit. The second has the first one's errors, negated.</summary>
internal sealed record Collision(Rational First, Rational Second, Rational[] Errors, Rational[] Readings)
{
    public static Collision At(Ambiguity limit)
    {
        Scheme scheme = limit.Space.Scheme;
        int sign = limit.Witness[limit.Space.Reference].Sign is not 0 and int own ? own : Integers.Sum(limit.Witness).Sign | 1;
        Rational[] shifts = [.. limit.Witness.Select(shift => limit.Space.Unit * shift * sign)];

        // Each reading allows the values to lie an interval apart, and at the limit these intervals just meet.
        Rational apart = shifts.Select((shift, i) => shift + 2 * limit.Level * scheme.Channels[i].Spread).Min();
        if (apart.Sign < 0)
        {
            (apart, shifts) = (-apart, [.. shifts.Select(shift => -shift)]);
        }

        apart = Rational.Min(apart, scheme.Length ?? apart);
        Rational[] errors = [.. scheme.Channels.Select((channel, i) => (apart - shifts[i]) / 2 / channel.Scale)];
        return new Collision(
            scheme.Min,
            scheme.Min + apart,
            errors,
            [
                .. scheme.Channels.Select(
                    (channel, i) => (scheme.Min / channel.Scale + channel.Offset + errors[i]).Mod(channel.FullScale.Abs())
                ),
            ]
        );
    }
}
