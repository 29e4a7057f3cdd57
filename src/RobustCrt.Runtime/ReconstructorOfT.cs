using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt;

/// <summary>Recovers values of one type from readings of another. Get one from the methods of <see cref="Reconstructor"/>.</summary>
/// <typeparam name="TReading">The type of the readings.</typeparam>
/// <typeparam name="TValue">The type of the values.</typeparam>
public sealed class Reconstructor<TReading, TValue> : Reconstructor
    where TReading : struct
    where TValue : struct
{
    private readonly NumberType<TReading> _readings;
    private readonly NumberType<TValue> _values;
    private readonly Interpreter _valueOnly;
    private readonly Interpreter _withStatus;
    private readonly Interpreter _withResidual;
    private readonly Interpreter _withFolds;

    internal Reconstructor(Plan plan, NumberType<TReading> readings, NumberType<TValue> values)
        : base(plan)
    {
        (_readings, _values) = (readings, values);
        Kernel kernel = Decoder.Build(plan);
        _valueOnly = new Interpreter(kernel.ValueOnly);
        _withStatus = new Interpreter(kernel.WithStatus);
        _withResidual = new Interpreter(kernel.WithResidual);
        _withFolds = new Interpreter(kernel.WithFolds);
        Min = values.From(plan.Scheme.Min);
        Max = values.From(plan.Scheme.Max);
    }

    /// <summary>The least value.</summary>
    public TValue Min { get; }

    /// <summary>The greatest value; on a circle of reals, the end that is not reached.</summary>
    public TValue Max { get; }

    /// <summary>The common period, or infinity where real periods have none.</summary>
    /// <exception cref="OverflowException">It does not fit <typeparamref name="TValue"/>; <see cref="Reconstructor.ForLargeModuli"/> has it.</exception>
    public TValue Period => _values.From(Plan.Scheme.Period ?? Rational.Power(2, 1024));

    /// <summary>The best estimate, always in range; NaN where a reading is not finite.</summary>
    /// <param name="readings">One reading for each modulus. Any number is read modulo its period.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public TValue Reconstruct(params TReading[] readings) => Value(_valueOnly, Run(_valueOnly, readings));

    /// <summary>Finds the best estimate, and says whether the status is <see cref="ReconstructionStatus.Ok"/>.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="value">The same value as <see cref="Reconstruct"/> gives, whatever the status.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public bool TryReconstruct(TReading[] readings, out TValue value) =>
        Status(_withStatus, Run(_withStatus, readings), out value) == ReconstructionStatus.Ok;

    /// <summary>The best estimate, with its status and residual.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public Reconstruction<TValue> Decode(params TReading[] readings)
    {
        Registers registers = Run(_withResidual, readings);
        ReconstructionStatus status = Status(_withResidual, registers, out TValue value);
        return new(value, status, status == ReconstructionStatus.InvalidInput ? double.NaN : registers.Double(_withResidual.Outputs[2]));
    }

    /// <summary>Finds the folding numbers: fold × period + reading, reduced to one period, is that reading's estimate of the value.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="folds">Receives one folding number for each reading; zeros where a reading is not finite.</param>
    /// <exception cref="ArgumentException">The number of readings or of folds is wrong.</exception>
    public ReconstructionStatus FindFolds(TReading[] readings, TValue[] folds)
    {
        RequireLength(folds?.Length, Count, nameof(folds));
        Registers registers = Run(_withFolds, readings);
        ReconstructionStatus status = Status(_withFolds, registers, out _);
        for (int i = 0; i < Count; i++)
        {
            folds![i] = status == ReconstructionStatus.InvalidInput ? default : _values.Get(registers, _withFolds.Outputs[2 + i]);
        }

        return status;
    }

    /// <summary>Decodes columns of readings.</summary>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="statuses">Receives the statuses, if it is given.</param>
    /// <exception cref="ArgumentException">The number of columns is wrong, or the lengths differ. Nothing has been written.</exception>
    public void ReconstructMany(IReadOnlyList<TReading[]> columns, TValue[] values, ReconstructionStatus[]? statuses = null)
    {
        RequireLength(columns?.Count, Count, nameof(columns));
        int length = values?.Length ?? throw new ArgumentNullException(nameof(values));
        RequireLength(statuses?.Length ?? length, length, nameof(statuses));
        for (int i = 0; i < Count; i++)
        {
            RequireLength(columns![i]?.Length, length, nameof(columns));
        }

        Interpreter program = statuses is null ? _valueOnly : _withStatus;
        Registers registers = program.Start();
        for (int row = 0; row < length; row++)
        {
            for (int i = 0; i < Count; i++)
            {
                _readings.Set(registers, program.Inputs[i].Slot, columns![i][row]);
            }

            program.Run(registers);
            if (statuses is null)
            {
                values[row] = Value(program, registers);
            }
            else
            {
                statuses[row] = Status(program, registers, out values[row]);
            }
        }
    }

    private static void RequireLength(int? length, int expected, string parameter)
    {
        if ((length ?? throw new ArgumentNullException(parameter)) != expected)
        {
            throw new ArgumentException(FormattableString.Invariant($"Expected {expected} items, but there are {length}."), parameter);
        }
    }

    private Registers Run(Interpreter program, TReading[] readings)
    {
        RequireLength(readings?.Length, Count, nameof(readings));
        Registers registers = program.Start();
        for (int i = 0; i < Count; i++)
        {
            _readings.Set(registers, program.Inputs[i].Slot, readings![i]);
        }

        program.Run(registers);
        return registers;
    }

    private TValue Value(Interpreter program, Registers registers) => _values.Get(registers, program.Outputs[0]);

    private ReconstructionStatus Status(Interpreter program, Registers registers, out TValue value)
    {
        value = Value(program, registers);
        return _values.IsNaN(value) ? ReconstructionStatus.InvalidInput
            : registers.Flag(program.Outputs[1]) ? ReconstructionStatus.Inconsistent
            : ReconstructionStatus.Ok;
    }
}
