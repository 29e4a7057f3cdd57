using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Engines;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt;

public sealed partial class Reconstructor<TReading, TValue>
{
    private Engine<TReading, TReading> Encoding => field ??= new(() => EncoderRoutine, UsualCallsToCompile);

    private Routine EncoderRoutine => field ??= Encoder.Build(Calibration is { } own ? Baked.Into(Plan, own) : Plan, Width.Long);

    /// <summary>The readings that the device would show at a value, each within one period. With a calibration, they are its raw readings.</summary>
    /// <param name="value">Any value, even one outside the range.</param>
    public TReading[] Encode(TValue value)
    {
        var readings = new TReading[Count];
        Encode(value, readings);
        return readings;
    }

    /// <summary>The same into an array, so that it allocates nothing.</summary>
    /// <param name="value">Any value, even one outside the range.</param>
    /// <param name="readings">Receives one reading for each modulus.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public void Encode(TValue value, TReading[] readings)
    {
        RequireLength(readings?.Length, Count, nameof(readings));
        if (value is not BigInteger wide)
        {
            EncodeShort(Scalars.Convert<TValue, TReading>(value), readings!);
            return;
        }

        // An engine takes only a long, so a wider value is reduced for each reading in turn.
        bool isShort = Widths.Of(wide, wide) != Width.Wide;
        TReading[] all = Buffers<TReading>.Sample(Count);
        for (int i = 0; i < Count; i++)
        {
            EncodeShort(Scalars.FromLong<TReading>((long)(isShort ? wide : wide % Plan.Scheme.Channels[i].Period.Numerator)), all);
            readings![i] = all[i];
        }
    }

    private void EncodeShort(TReading value, TReading[] readings)
    {
        Span<long> others = stackalloc long[Limits.Moduli];
        TReading[] input = Buffers<TReading>.CorrectedSample(1);
        input[0] = value;
        readings[0] = Encoding.Run(input, others);
        for (int i = 1; i < Count; i++)
        {
            readings[i] = Scalars.FromBits<TReading>(others[i - 1]);
        }
    }
}
