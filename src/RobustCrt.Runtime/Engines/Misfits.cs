using System.Numerics;
using RobustCrt.Declarations;

namespace RobustCrt.Engines;

/// <summary>Finds a reading less the reading that a value would give, around its circle and in its own unit.</summary>
internal sealed class Misfits(Scheme scheme)
{
    private readonly RealChannel[] _reals = RealChannel.Of(scheme);

    private readonly (long Period, long Counts, long Scale, long Offset)[] _wholes = scheme.IsReal
        ? []
        :
        [
            .. scheme.Channels.Select(each =>
                ((long)each.Period.Numerator, (long)each.FullScale.Abs().Numerator, (long)each.Scale.Numerator, (long)each.Offset.Numerator)
            ),
        ];

    public double Of<TReading, TValue>(int index, TReading reading, TValue value)
        where TReading : struct
        where TValue : struct
    {
        if (Scalars.IsReal<TReading>())
        {
            return _reals[index].Misfit(Scalars.ToDouble(reading), Scalars.ToDouble(value));
        }

        // A period is below 2^62, so each sum here fits a long.
        (long period, long counts, long scale, long offset) = _wholes[index];
        long rest = value is BigInteger wide ? (long)(wide % period) : Scalars.ToLong(value) % period;
        long apart = ((Scalars.ToLong(reading) % counts - offset) % counts * scale - rest) % period;
        apart += apart < 0 ? period : 0;
        return (double)(apart > period / 2 ? apart - period : apart) / scale;
    }
}
