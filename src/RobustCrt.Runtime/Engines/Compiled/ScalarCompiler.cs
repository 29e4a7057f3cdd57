using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using static System.Linq.Expressions.Expression;

namespace RobustCrt.Engines;

/// <summary>A compiled slice of a kernel. It returns the first output.</summary>
/// <param name="readings">The address of the readings.</param>
/// <param name="results">The address of the slots for the other outputs: an integer, 0 or 1 for a flag, or a double's bits.</param>
internal delegate TValue CompiledRoutine<TValue>(nint readings, nint results);

/// <summary>Compiles a routine for one set of readings, through an expression tree. Every integer is a long.</summary>
[RequiresDynamicCode("It compiles code.")]
internal sealed class ScalarCompiler : IRealArithmetic<Expression>
{
    private readonly Trees _trees = new();

    public bool Fuses => Interpreter.Fuses;

    public static bool CanCompile(Routine routine) => routine.Nodes.All(node => node.Kind != Kind.Integer || node.Width != Width.Wide);

    public static CompiledRoutine<TValue> Compile<TReading, TValue>(Routine routine)
        where TReading : struct
    {
        var self = new ScalarCompiler();
        ParameterExpression readings = Parameter(typeof(nint));
        ParameterExpression results = Parameter(typeof(nint));

        Expression Input(int i) => Call(new Func<nint, int, TReading>(At<TReading>).Method, readings, Constant(i));

        Expression value = self.Operand(routine.Outputs[0]);
        Expression body = self._trees.Scope([
            .. routine.Inputs.Select((input, i) => Assign(self.Operand(input), Input(i))),
            self.Statements(routine.Body),
            .. routine
                .Outputs.Skip(1)
                .Select((output, k) => Call(new Action<nint, int, long>(Put).Method, results, Constant(k), Slot(self.Operand(output)))),
            typeof(TValue) == typeof(BigInteger) ? Apply<long, BigInteger>(Big, value) : value,
        ]);
        return Lambda<CompiledRoutine<TValue>>(body, readings, results).Compile();
    }

    public Expression Operand(Node node) => node.Name is null ? Formula(node) : _trees.Local(node, TypeOf(node));

    public Expression Real(double value) => Constant(value);

    public Expression Negate(Expression value) => Expression.Negate(value);

    public Expression Add(Expression left, Expression right) => Expression.Add(left, right);

    public Expression Subtract(Expression left, Expression right) => Expression.Subtract(left, right);

    public Expression Multiply(Expression left, Expression right) => Expression.Multiply(left, right);

    public Expression MultiplyAdd(Expression left, Expression right, Expression addend) =>
        Call(new Func<double, double, double, double>(Interpreter.MultiplyAdd).Method, left, right, addend);

    private static unsafe T At<T>(nint first, int index)
        where T : struct => ((T*)first)[index];

    private static unsafe void Put(nint first, int index, long value) => ((long*)first)[index] = value;

    private static BigInteger Big(long value) => value;

    private static Expression Slot(Expression output)
    {
        if (output.Type == typeof(double))
        {
            return Apply<double, long>(BitConverter.DoubleToInt64Bits, output);
        }

        return output.Type == typeof(bool) ? Condition(output, Constant(1L), Constant(0L)) : output;
    }

    private static MethodCallExpression Apply<T, TResult>(Func<T, TResult> function, Expression argument) =>
        Call(function.Method, argument);

    private static MethodCallExpression Apply<T>(Func<T, T, T> function, Expression left, Expression right) =>
        Call(function.Method, left, right);

    private static Type TypeOf(Node node) =>
        node.Kind switch
        {
            Kind.Flag => typeof(bool),
            Kind.Real => typeof(double),
            _ => typeof(long),
        };

    private static ConstantExpression Whole(Rational value) => Constant(Integers.Truncate(value.Numerator));

    private static UnaryExpression Unsigned(Expression value) => Convert(value, typeof(ulong));

    private Expression Statements(IEnumerable<Statement> body) =>
        Trees.Sequence([.. body.Where(statement => statement is not Comment).Select(Statement)]);

    private Expression Statement(Statement statement) =>
        statement switch
        {
            Define define => Assign(Operand(define.Node), Formula(define.Node)),
            Kernels.Assign assign => Assign(Operand(assign.Variable), Operand(assign.Value)),
            When branch => IfThen(Operand(branch.Condition), Statements(branch.Body)),
            Repeat repeat => _trees.Loop(
                _trees.Local(repeat.Counter, typeof(long)),
                Constant(1L),
                Constant(1L),
                Whole(repeat.Counter.High + 1),
                () => Statements(repeat.Body)
            ),
            BreakIf exit => _trees.BreakIf(Operand(exit.Condition)),
            Kernels.Call call => Trees.Sequence([
                .. Copies(call.Routine.Inputs, call.Arguments),
                Statements(call.Routine.Body),
                .. Copies(call.Results, call.Routine.Outputs),
            ]),
            _ => throw new InvalidOperationException($"{statement} cannot be compiled."),
        };

    private IEnumerable<Expression> Copies(IEnumerable<Node> targets, IEnumerable<Node> values) =>
        targets.Zip(values, (target, value) => Assign(Operand(target), Operand(value)));

    private Expression Formula(Node node)
    {
        Expression X(int i) => Operand(node.Operands[i]);

        bool isReal = node.Kind == Kind.Real;
        return node.Op switch
        {
            Op.Sum => isReal ? this.Sum(node) : IntegerSum(node),
            Op.Product => Multiply(X(0), X(1)),
            Op.Quotient or Op.Remainder => Division(node, X(0)),
            Op.Reduce => Modulo(X(0), isReal ? Real(node.Constant.ToDouble()) : Whole(node.Constant)),
            Op.Round => Apply<double, double>(Math.Round, X(0)),
            Op.Floor => Apply<double, double>(Math.Floor, X(0)),
            Op.Abs => Apply<double, double>(Math.Abs, X(0)),
            Op.Sign => Condition(LessThan(X(0), Real(0)), Real(-1), Real(1)),
            Op.Min => isReal ? Apply<double>(Math.Min, X(0), X(1)) : Apply<long>(Math.Min, X(0), X(1)),
            Op.Max => isReal ? Apply<double>(Math.Max, X(0), X(1)) : Apply<long>(Math.Max, X(0), X(1)),
            Op.Clamp => Clamp(node, X(0)),
            Op.ToReal => Convert(X(0), typeof(double)),
            Op.Select => Condition(X(0), X(1), X(2)),
            Op.Less => LessThan(X(0), X(1)),
            Op.LessOrEqual => LessThanOrEqual(X(0), X(1)),
            Op.Outside => GreaterThan(Unsigned(X(0)), Unsigned(Whole(node.Constant))),
            Op.Flag => Constant(node.Constant.Sign != 0),
            Op.And => AndAlso(X(0), X(1)),
            Op.Or => OrElse(X(0), X(1)),
            Op.Not => Not(X(0)),
            _ => throw new InvalidOperationException($"{node.Op} cannot be compiled."),
        };
    }

    private Expression IntegerSum(Node node)
    {
        IEnumerable<Expression> terms = node.Operands.Select((operand, i) => Multiply(Operand(operand), Whole(node.Factors[i])));
        return terms.Append(Whole(node.Constant)).Aggregate(Add);
    }

    private Expression Division(Node node, Expression dividend)
    {
        const int SignBit = 63;
        BigInteger divisor = node.Constant.Numerator;
        bool wantsQuotient = node.Op == Op.Quotient;
        if (divisor.IsPowerOfTwo)
        {
            return wantsQuotient
                ? RightShift(dividend, Constant(Math.Min(SignBit, Integers.BitLength(divisor) - 1)))
                : And(dividend, Whole(divisor - 1));
        }

        if (wantsQuotient && Reciprocal.For(node, SignBit) is { } reciprocal)
        {
            return RightShift(Multiply(dividend, Whole(reciprocal.Factor)), Constant(reciprocal.Shift));
        }

        ExpressionType operation = wantsQuotient ? ExpressionType.Divide : ExpressionType.Modulo;
        return Convert(MakeBinary(operation, Unsigned(dividend), Constant((ulong)divisor)), typeof(long));
    }

    private ConditionalExpression Clamp(Node node, Expression value)
    {
        (double low, double high) = RealEnds.Of(node, single: false);
        return Condition(LessThan(value, Real(low)), Real(low), Condition(GreaterThan(value, Real(high)), Real(high), value));
    }
}
