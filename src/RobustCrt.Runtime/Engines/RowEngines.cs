using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;

namespace RobustCrt.Engines;

/// <summary>Runs each scalar method on its own slice of the kernel.</summary>
internal sealed class RowEngines<TReading, TValue>(Kernel kernel, int callsToCompile) : IRows<TReading, TValue>
    where TReading : struct
    where TValue : struct
{
    /// <summary>Room for the flags of a status and a residual.</summary>
    private const int FewSlots = 4;

    private readonly Engine<TReading, TValue> _value = new(() => kernel.ValueOnly, callsToCompile);
    private readonly Engine<TReading, TValue> _status = new(() => kernel.WithStatus, callsToCompile);
    private readonly Engine<TReading, TValue> _residual = new(
        () => kernel.Slice([.. kernel.ValueAndStatus, Output.Residual]),
        callsToCompile
    );
    private readonly Engine<TReading, TValue> _folds = new(() => kernel.Slice([.. kernel.ValueAndStatus, Output.Folds]), callsToCompile);

    // The slots that the status takes, before those of a further output.
    private readonly int _statusSlots = kernel.ValueAndStatus.Length - 1;

    public TValue Value(ReadOnlySpan<TReading> readings) => _value.Run(readings, default);

    public TValue WithStatus(ReadOnlySpan<TReading> readings, out ReconstructionStatus status)
    {
        Span<long> slots = stackalloc long[FewSlots];
        TValue value = _status.Run(readings, slots);
        status = Status(value, slots);
        return value;
    }

    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, long missing = 0)
    {
        Span<long> slots = stackalloc long[FewSlots];
        TValue value = _residual.Run(readings, slots);
        ReconstructionStatus status = Status(value, slots);
        double residual = status == ReconstructionStatus.InvalidInput ? double.NaN : BitConverter.Int64BitsToDouble(slots[_statusSlots]);
        return new(value, status, residual);
    }

    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds, long missing = 0)
    {
        Span<long> slots = stackalloc long[FewSlots + Limits.Moduli];
        // A slot cannot hold a fold past a long.
        if (typeof(TValue) == typeof(BigInteger))
        {
            return Status(_folds.RunWide(readings, slots, folds), slots);
        }

        ReconstructionStatus status = Status(_folds.Run(readings, slots), slots);
        for (int i = 0; i < readings.Length; i++)
        {
            folds[i] = status == ReconstructionStatus.InvalidInput ? default : Scalars.FromBits<TValue>(slots[_statusSlots + i]);
        }

        return status;
    }

    private static ReconstructionStatus Status(TValue value, Span<long> slots)
    {
        if (Scalars.IsReal<TValue>() && double.IsNaN(Scalars.ToDouble(value)))
        {
            return ReconstructionStatus.InvalidInput;
        }

        return slots[0] != 0 ? ReconstructionStatus.Inconsistent : ReconstructionStatus.Ok;
    }
}
