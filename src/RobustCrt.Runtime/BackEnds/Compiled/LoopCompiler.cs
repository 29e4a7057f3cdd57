#if NET
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RobustCrt.BackEnds.Lanes;
using RobustCrt.Decoders;
using static System.Linq.Expressions.Expression;

namespace RobustCrt.BackEnds.Compiled;

/// <summary>A compiled pass. Its memory is in the lanes' type, and has room for whole vectors.</summary>
/// <param name="readings">The columns, <see cref="LoopCompiler.BlockRows"/> apart.</param>
/// <param name="values">Receives the values.</param>
/// <param name="statuses">Receives the statuses, as integers of the lanes' size; or 0 if they are not wanted.</param>
/// <param name="marks">Words that start clear, and get a bit for each row that is left.</param>
/// <param name="count">The number of rows, at least 1.</param>
internal delegate void CompiledLoop(nint readings, nint values, nint statuses, nint marks, int count);

/// <summary>A compiled attempt, on the same memory as a <see cref="CompiledLoop"/>.</summary>
/// <param name="readings">The columns.</param>
/// <param name="values">Receives the values.</param>
/// <param name="marks">Words that start clear, and get a bit for each row that is left.</param>
/// <param name="misses">The same for those of them that a later set may take.</param>
/// <param name="count">The number of rows, at least 1.</param>
/// <param name="leads">1 if it goes before its turn, and otherwise 0.</param>
internal delegate void CompiledAttempt(nint readings, nint values, nint marks, nint misses, int count, int leads);

/// <summary>Compiles a pass for the widest vectors that this processor has.</summary>
[RequiresDynamicCode("It compiles code.")]
internal sealed class LoopCompiler
{
    /// <summary>Few enough rows for all the columns to stay in the first-level cache.</summary>
    public const int BlockRows = 256;

    private static readonly Type[] LaneTypes = [typeof(float), typeof(double), typeof(int), typeof(long), typeof(uint), typeof(ulong)];

    /// <summary>Found once, since a batch with spares compiles a loop for each set.</summary>
    private static readonly (ILookup<string, MethodInfo> Methods, Type Vector, int Bits) Widest = FindWidest();

    private readonly Trees _trees = new();
    private readonly Element _lane;
    private readonly int _lanes;
    private readonly LaneProgram _program;
    private readonly ParameterExpression _readings = Parameter(typeof(nint));
    private readonly ParameterExpression _values = Parameter(typeof(nint));
    private readonly ParameterExpression _marks = Parameter(typeof(nint));
    private readonly ParameterExpression _count = Parameter(typeof(int));

    private LoopCompiler(LaneProgram program)
    {
        _lane = program.Value.Type;
        _lanes = Widest.Bits / _lane.Bits();
        _program = program;
    }

    /// <summary>The first row of the current vector.</summary>
    private ParameterExpression Row => _trees.Local(this, typeof(int));

    public static CompiledLoop Compile(Pass pass, int readings, bool singleResult) =>
        new LoopCompiler(Lower(pass, readings, singleResult)).Loop();

    public static CompiledAttempt Compile(Attempt attempt, int readings, bool singleResult) =>
        new LoopCompiler(Lower(attempt.Pass, readings, singleResult).ForAttempt(attempt.IsRough)).Attempt();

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

    private static LaneProgram Lower(Pass pass, int readings, bool singleResult) =>
        LaneLowering.Lower(pass, readings, hasNet9Math: true, singleResult);

    private static unsafe T Load<T>(nint start, int offset) => Unsafe.ReadUnaligned<T>((void*)(start + offset));

    private static unsafe void Store<T>(nint start, int offset, T vector) => Unsafe.WriteUnaligned((void*)(start + offset), vector);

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

    private CompiledLoop Loop()
    {
        ParameterExpression statuses = Parameter(typeof(nint));
        Expression wantsStatuses = Call(new Func<nint, bool>(IsSet).Method, statuses);
        Expression Body() => Block(Values(), IfThen(wantsStatuses, Block(Steps(_program.StatusBody), Stored(statuses, _program.Status))));

        return Lambda<CompiledLoop>(EachVector(Body), _readings, _values, statuses, _marks, _count).Compile();
    }

    private CompiledAttempt Attempt()
    {
        ParameterExpression misses = Parameter(typeof(nint));
        ParameterExpression leads = Parameter(typeof(int));
        Expression named = _program.Leads is null ? Empty() : Assign(Counter(_program.Leads), leads);
        Expression Body() => Block(named, Values(), Marked(misses, _program.Misses));

        return Lambda<CompiledAttempt>(EachVector(Body), _readings, _values, _marks, misses, _count, leads).Compile();
    }

    private Expression EachVector(Func<Expression> body) => _trees.Scope(_trees.Loop(Row, Constant(0), Constant(_lanes), _count, body));

    /// <summary>Loads the readings, stores the values and marks the rows that are left.</summary>
    private Expression Values()
    {
        MethodInfo load = For(new Func<nint, int, int>(Load<int>).Method, VectorOf(_lane));
        return Trees.Sequence([
            .. _program.Inputs.Select((input, i) => Assign(Value(input), Call(load, _readings, Offset(i)))),
            Steps(_program.Body),
            Stored(_values, _program.Value),
            _program.Doubtful is null ? Empty() : Marked(_marks, _program.Doubtful),
        ]);
    }

    private BinaryExpression Offset(int column)
    {
        int size = _lane.Bits() / 8;
        return Add(Multiply(Row, Constant(size)), Constant(column * BlockRows * size));
    }

    private MethodCallExpression Stored(Expression start, Lane vector) =>
        Call(For(new Action<nint, int, int>(Store).Method, VectorOf(vector.Type)), start, Offset(0), Value(vector));

    private MethodCallExpression Marked(Expression words, Lane mask) =>
        Call(new Action<nint, int, ulong>(Mark).Method, words, Row, Bits(mask));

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
            Operation operation => Apply(operation.Method, operation.Operands[0].Type, [.. operation.Operands.Select(Value)]),
            _ => throw new InvalidOperationException($"{lane} cannot be compiled."),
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
