#if NET
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RobustCrt.Lanes;
using RobustCrt.Decoders;
using static System.Linq.Expressions.Expression;

namespace RobustCrt.Engines;

/// <summary>A compiled pass. It returns the rows, of the first 64, that only scalar code may decode.</summary>
/// <param name="columns">The address of each column, which has room for whole vectors.</param>
/// <param name="values">Receives the values.</param>
/// <param name="statuses">Receives the statuses; or 0 if they are not wanted.</param>
/// <param name="start">The first row.</param>
/// <param name="count">The number of rows, at least 1.</param>
/// <param name="marks">Words that get a bit for each row that is left, counted from the start.</param>
/// <param name="leads">1 if it runs before the passes that come before it, and otherwise 0.</param>
internal delegate ulong CompiledLoop(nint columns, nint values, nint statuses, int start, int count, nint marks, int leads);

/// <summary>Compiles a pass for the widest vectors that this processor has.</summary>
[RequiresDynamicCode("It compiles code.")]
internal sealed class LoopCompiler
{
    private static readonly Type[] LaneTypes = [typeof(float), typeof(double), typeof(int), typeof(long), typeof(uint), typeof(ulong)];

    /// <summary>Found once, since a batch with spares compiles a loop for each set.</summary>
    private static readonly (ILookup<string, MethodInfo> Methods, Type Vector, int Bits) Widest = FindWidest();

    private readonly Trees _trees = new();
    private readonly int _lanes;
    private readonly ParameterExpression _start = Parameter(typeof(int));

    private LoopCompiler(Element lane) => _lanes = Widest.Bits / lane.Bits();

    /// <summary>The first row of the current vector, from the start.</summary>
    private ParameterExpression Row => _trees.Local(this, typeof(int));

    public static CompiledLoop Compile(BatchKernel batch, Pass pass, int readings) =>
        new LoopCompiler(pass.Lane).Loop(batch, LaneLowering.Lower(pass, readings, hasNet9Math: true, batch.Value == Element.Single));

    private static (ILookup<string, MethodInfo> Methods, Type Vector, int Bits) FindWidest()
    {
        (MethodInfo[] methods, Type vector, int bits) = (Vector512.IsHardwareAccelerated, Vector256.IsHardwareAccelerated) switch
        {
            (true, _) => (typeof(Vector512).GetMethods(), typeof(Vector512<>), 512),
            (_, true) => (typeof(Vector256).GetMethods(), typeof(Vector256<>), 256),
            _ => (typeof(Vector128).GetMethods(), typeof(Vector128<>), 128),
        };
        return (methods.ToLookup(method => method.Name), vector, bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe T Load<T>(nint start, int index, int size) => Unsafe.ReadUnaligned<T>((void*)(start + (nint)index * size));

    /// <summary>A vector of which only the lower half is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LoadHalf<T>(nint start, int index, int size) =>
        Unsafe.SizeOf<T>() switch
        {
            64 => Unsafe.BitCast<Vector512<byte>, T>(Load<Vector256<byte>>(start, index, size).ToVector512Unsafe()),
            32 => Unsafe.BitCast<Vector256<byte>, T>(Load<Vector128<byte>>(start, index, size).ToVector256Unsafe()),
            _ => Unsafe.BitCast<Vector128<long>, T>(Vector128.CreateScalarUnsafe(Load<long>(start, index, size))),
        };

    private static unsafe void Store<T>(nint start, int index, int size, T vector) =>
        Unsafe.WriteUnaligned((void*)(start + (nint)index * size), vector);

    private static unsafe void StoreFirst<T>(nint start, int index, int size, T vector, int lanes) =>
        Unsafe.CopyBlockUnaligned((void*)(start + (nint)index * size), Unsafe.AsPointer(ref vector), (uint)(lanes * size));

    private static unsafe void Mark(nint marks, int row, ulong bits) => ((ulong*)marks)[row >> 6] |= bits << row;

    private static bool IsSet(nint address) => address != 0;

    [UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "No method that it is given annotates its type parameter.")]
    private static MethodInfo For(MethodInfo generic, Type argument) => generic.GetGenericMethodDefinition().MakeGenericMethod(argument);

    private static ConstantExpression Number(Splat splat) =>
        splat.Type switch
        {
            Element.Single => Constant((float)splat.Real),
            Element.Double => Constant(splat.Real),
            Element.Int32 => Constant((int)splat.Whole),
            Element.Int64 => Constant((long)splat.Whole),
            Element.UInt32 => Constant((uint)splat.Whole),
            _ => Constant((ulong)splat.Whole),
        };

    private CompiledLoop Loop(BatchKernel batch, LaneProgram program)
    {
        ParameterExpression columns = Parameter(typeof(nint));
        ParameterExpression values = Parameter(typeof(nint));
        ParameterExpression statuses = Parameter(typeof(nint));
        ParameterExpression count = Parameter(typeof(int));
        ParameterExpression marks = Parameter(typeof(nint));
        ParameterExpression leads = Parameter(typeof(int));
        ParameterExpression unsure = _trees.Local(program, typeof(ulong));
        ParameterExpression[] starts = [.. program.Inputs.Select(_ => _trees.Local(new object(), typeof(nint)))];
        Element lane = program.Value.Type;

        Expression Result() =>
            program.Left is null
                ? Value(program.Value)
                : Apply("ConditionalSelect", lane, Value(program.Left), Loaded(values, batch.Value, lane), Value(program.Value));

        Expression Body() =>
            Trees.Sequence([
                .. program.Inputs.Select((input, i) => Assign(Value(input), Loaded(starts[i], batch.Reading, lane))),
                Steps(program.Body),
                Stored(values, batch.Value.Bits(), Result(), lane),
                program.Left is null ? Empty() : Call(new Action<nint, int, ulong>(Mark).Method, marks, Row, Bits(program.Left)),
                program.Unsure is null ? Empty() : OrAssign(unsure, LeftShift(Bits(program.Unsure), Row)),
                IfThen(
                    Call(new Func<nint, bool>(IsSet).Method, statuses),
                    Block(Steps(program.StatusBody), Stored(statuses, bits: 8, Value(program.Status), program.Status.Type))
                ),
            ]);

        MethodInfo address = new Func<nint, int, int, nint>(Load<nint>).Method;
        Expression whole = _trees.Scope([
            .. starts.Select((start, i) => Assign(start, Call(address, columns, Constant(i), Constant(nint.Size)))),
            program.Leads is null ? Empty() : Assign(Counter(program.Leads), leads),
            _trees.Loop(Row, Constant(0), Constant(_lanes), count, Body),
            unsure,
        ]);
        return Lambda<CompiledLoop>(whole, columns, values, statuses, _start, count, marks, leads).Compile();
    }

    private MethodCallExpression Loaded(Expression column, Element stored, Element lane)
    {
        Func<nint, int, int, int> load = stored == lane ? Load<int> : LoadHalf<int>;
        MethodCallExpression vector = Call(For(load.Method, VectorOf(stored)), column, Add(_start, Row), Constant(stored.Bits() / 8));
        return stored == lane ? vector : Apply("WidenLower", stored, vector);
    }

    /// <summary>Halves the lanes until they have a column's size.</summary>
    private MethodCallExpression Stored(Expression column, int bits, Expression vector, Element lane)
    {
        Expression[] place = [column, Add(_start, Row), Constant(bits / 8)];
        if (bits == lane.Bits())
        {
            return Call(For(new Action<nint, int, int, int>(Store).Method, vector.Type), [.. place, vector]);
        }

        for (int size = lane.Bits(); size > bits; size /= 2)
        {
            ParameterExpression wide = Variable(vector.Type);
            vector = Block([wide], Assign(wide, vector), Apply("Narrow", lane, wide, wide));
        }

        return Call(For(new Action<nint, int, int, int, int>(StoreFirst).Method, vector.Type), [.. place, vector, Constant(_lanes)]);
    }

    private Expression Steps(IEnumerable<LaneStep> steps) => Trees.Sequence([.. steps.Where(step => step is not Remark).Select(Step)]);

    private Expression Step(LaneStep step) =>
        step switch
        {
            SetLocal set => Assign(Value(set.Local), Value(set.Value)),
            IfAny branch => IfThen(NotEqual(Bits(branch.Mask), Constant(0UL)), Steps(branch.Body)),
            CountedLoop loop => _trees.Loop(Counter(loop.Counter), Constant(1), Constant(1), Constant(loop.Count + 1), () =>
                Steps(loop.Body)
            ),
            BreakUnless exit => _trees.BreakIf(Equal(Bits(exit.Mask), Constant(0UL))),
            _ => throw new InvalidOperationException($"{step} cannot be compiled."),
        };

    private ParameterExpression Counter(LaneLocal counter) => _trees.Local(counter, typeof(int));

    private UnaryExpression Bits(Lane mask) => Convert(Apply("ExtractMostSignificantBits", mask.Type, Value(mask)), typeof(ulong));

    private Expression Value(Lane lane) =>
        lane switch
        {
            LaneLocal local => _trees.Local(local, VectorOf(local.Type)),
            Splat splat => Apply("Create", splat.Type, Number(splat)),
            CounterSplat splat => Apply("Create", splat.Type, Convert(Counter(splat.Counter), LaneTypes[(int)splat.Type])),
            Operation { Bits: { } bits } shift => Apply(shift.Method, shift.Type, Value(shift.Operands[0]), Constant(bits)),
            Operation operation => Operate(operation, [.. operation.Operands.Select(Value)]),
            _ => throw new InvalidOperationException($"{lane} cannot be compiled."),
        };

    /// <summary>The named forms of the operators have to be inlined, and the JIT stops inlining in a loop as large as a search.</summary>
    private static Expression Operate(Operation operation, Expression[] operands) =>
        operation.Method switch
        {
            "Add" => Add(operands[0], operands[1]),
            "Subtract" => Subtract(operands[0], operands[1]),
            "Multiply" => Multiply(operands[0], operands[1]),
            "Negate" => Negate(operands[0]),
            "BitwiseAnd" => And(operands[0], operands[1]),
            "BitwiseOr" => Or(operands[0], operands[1]),
            "OnesComplement" => OnesComplement(operands[0]),
            _ => Apply(operation.Method, operation.Operands[0].Type, operands),
        };

    /// <summary>Calls the overload that takes exactly these arguments, and a plain one before a generic one, as C# would.</summary>
    private static MethodCallExpression Apply(string name, Element lane, params Expression[] arguments)
    {
        bool Takes(MethodInfo method) =>
            method.GetParameters().Select(each => each.ParameterType).SequenceEqual(arguments.Select(each => each.Type));

        MethodInfo chosen = Widest
            .Methods[name]
            .OrderBy(method => method.IsGenericMethod)
            .Select(method => method.IsGenericMethod ? For(method, LaneTypes[(int)lane]) : method)
            .First(Takes);
        return Call(chosen, arguments);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "The vector types do not annotate their type parameter.")]
    private static Type VectorOf(Element lane) => Widest.Vector.MakeGenericType(LaneTypes[(int)lane]);
}
#endif
