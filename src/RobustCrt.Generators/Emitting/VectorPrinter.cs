using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// Prints a kernel as the body of a loop over vectors. Flags are masks, and a branch runs for all
/// lanes if any needs it. A branch that vectors cannot take leaves the loop, for scalar code to do that block.
/// </summary>
internal sealed class VectorPrinter(SourceWriter writer, Scope scope, Lanes lanes, RealFormat reals) : Printer(writer, scope, reals)
{
    private bool _inBranch;

    private Width Width => lanes.Size == 4 ? Width.Int : Width.Long;

    private bool IsReal => lanes.Element is "float" or "double";

    /// <summary>Adding 1.5 × 2^(mantissa bits) rounds a real to a whole number, and leaves that number in the low bits.</summary>
    private double Rounder => lanes.Size == 4 ? 3 << 22 : 3L << 51;

    private string SignBit => lanes.As(lanes.Element, lanes.Call("Create", lanes.Size == 4 ? "int.MinValue" : "long.MinValue"));

    /// <summary>Names an expression, so that it is computed once.</summary>
    public string Local(string wanted, Code value)
    {
        if (value.Text.All(letter => char.IsLetterOrDigit(letter) || letter == '_'))
        {
            return value.Text;
        }

        string name = Scope.Fresh(wanted);
        Writer.Line($"{lanes.Type} {name} = {value};");
        return name;
    }

    protected override string TypeOf(Node node) => lanes.Type;

    protected override void PrintControl(Statement statement)
    {
        switch (statement)
        {
            case Assign assign:
                Code value = Operand(assign.Value);
                Writer.Line($"{(assign.Declares ? lanes.Type + " " : "")}{Operand(assign.Variable)} = {value};");
                break;
            case When branch when _inBranch:
                string mask = Local("better", Operand(branch.Condition));
                if (branch.IsRare)
                {
                    Writer.Block(IfAny(mask), () => Blend(mask, branch));
                }
                else
                {
                    Blend(mask, branch);
                }

                break;
            case When branch:
                string any = IfAny(Operand(branch.Condition));
                if (
                    Routine
                        .Flatten(branch.Body)
                        .Any(inner => inner is Call || inner.Reads.Any(node => node is { Op: Op.Reduce, Kind: Kind.Real }))
                )
                {
                    Writer.Line(any + " break;");
                    break;
                }

                _inBranch = true;
                Writer.Block(any, () => Print(branch.Body));
                _inBranch = false;
                break;
        }
    }

    protected override Code Formula(Node node)
    {
        Code X(int i) => Operand(node.Operands[i]);
        return node.Op switch
        {
            Op.Sum => IsReal ? RealSum(node, Real, lanes.Class) : IntegerSum(node),
            Op.Product => Times(X(0), X(1)),
            Op.Quotient or Op.Remainder => Divide(node),
            Op.Reduce => NearestMultiple(
                X(0).Text,
                Integers.PowerOfTwo(node.Operands[0].Width == Width.Int ? 31 : 63),
                node.Constant.Numerator
            ).Left,
            Op.Round when !Reals.HasNet9Math => Join([(false, X(0)), (false, Real(Rounder)), (true, Real(Rounder))]),
            Op.Round or Op.Floor or Op.Abs => lanes.Call(node.Op.ToString(), X(0)),
            Op.Sign => new($"({X(0).At(Binding.Unary)} & {SignBit}) | {Real(1)}", Binding.Loose),
            Op.Min or Op.Max => lanes.Call(node.Op + (IsReal && Reals.HasNet9Math ? "Native" : ""), X(0), X(1)),
            Op.Clamp => Clamp(node, X(0)),
            Op.Select => Select(X(0), X(1), X(2)),
            Op.Less => lanes.Call("LessThan", X(0), X(1)),
            Op.LessOrEqual => lanes.Call("LessThanOrEqual", X(0), X(1)),
            Op.Outside => lanes.As(
                lanes.Element,
                lanes.Call(
                    "GreaterThan",
                    lanes.As("u" + lanes.Element, X(0)),
                    lanes.Call("Create", Literals.Unsigned(node.Constant.Numerator, Width))
                )
            ),
            Op.Or => new($"{X(0).At(Binding.Or)} | {X(1).At(Binding.Or)}", Binding.Or),
            Op.Not => new("~" + X(0).At(Binding.Unary), Binding.Unary),
            _ => throw new InvalidOperationException($"{node.Op} has no vector form."),
        };
    }

    private static Code Shift(Code value, string direction, int bits) =>
        new($"{value.At(Binding.Unary)} {direction} {Literals.Digits(bits)}", Binding.Loose);

    private string IfAny(Code mask) => $"if ({lanes.Call("ExtractMostSignificantBits", mask)} != 0)";

    /// <summary>Does a branch's assignments in the lanes of a mask.</summary>
    private void Blend(string mask, When branch)
    {
        foreach (Assign each in branch.Body.Cast<Assign>())
        {
            Writer.Line($"{Operand(each.Variable)} = {Select(mask, Operand(each.Value), Operand(each.Variable))};");
        }
    }

    private Code Select(Code mask, Code whenSet, Code otherwise) => lanes.Call("ConditionalSelect", mask, whenSet, otherwise);

    private Code Real(double value) => lanes.Call("Create", Reals.Literal(value));

    private Code Integer(BigInteger value) => lanes.Call("Create", Literals.Integer(Literals.Wrap(value, Width), Width));

    private Code Scaled(Code value, Rational factor) =>
        factor == 1 ? value
        : factor.Numerator.IsPowerOfTwo && factor < Integers.PowerOfTwo(8 * lanes.Size)
            ? Shift(value, "<<", Integers.BitLength(factor.Numerator) - 1)
        : Times(value, Literals.Integer(Literals.Wrap(factor.Numerator, Width), Width));

    private Code IntegerSum(Node node)
    {
        (bool, Code)[] terms =
        [
            .. node.Operands.Select((operand, i) => (node.Factors[i].Sign < 0, Scaled(Operand(operand), node.Factors[i].Abs()))),
        ];
        return node.IsConstant
            ? Integer(node.Constant.Numerator)
            : Join(node.Constant.Sign == 0 ? terms : terms.Append((node.Constant.Sign < 0, Integer(node.Constant.Abs().Numerator))));
    }

    private Code Clamp(Node node, Code value)
    {
        (double low, double high) = RealEnds.Of(node, Reals.SingleResult);
        return Select(
            lanes.Call("LessThan", value, Real(low)),
            Real(low),
            Select(lanes.Call("GreaterThan", value, Real(high)), Real(high), value)
        );
    }

    /// <summary>Vectors have no division, so this is a shift, a multiplication that stays within a lane, or an estimate in floating point.</summary>
    private Code Divide(Node node)
    {
        (BigInteger divisor, BigInteger most, int top) = (node.Constant.Numerator, node.Operands[0].High, 8 * lanes.Size - 1);
        Code dividend = Operand(node.Operands[0]);
        if (divisor.IsPowerOfTwo)
        {
            return node.Op == Op.Quotient
                ? Shift(dividend, ">>", Math.Min(top, Integers.BitLength(divisor) - 1))
                : new($"{dividend.At(Binding.Unary)} & {Integer(divisor - 1)}", Binding.Loose);
        }

        if (Reciprocal.For(node, 8 * lanes.Size) is { } reciprocal)
        {
            dividend = node.Op == Op.Quotient ? dividend : Local("dividend", dividend);
            Code quotient = lanes.Call("ShiftRightLogical", Scaled(dividend, reciprocal.Factor), Literals.Digits(reciprocal.Shift));
            return node.Op == Op.Quotient ? quotient : Join([(false, dividend), (true, Scaled(quotient, divisor))]);
        }

        (Code times, Code rest) = NearestMultiple(Local("dividend", dividend), most, divisor);
        string left = Local("rest", rest);
        Code overshot = Shift(left, ">>", top);
        return Join(
            node.Op == Op.Quotient
                ? [(false, times), (false, overshot)]
                : [(false, left), (false, new($"{Integer(divisor)} & ({overshot})", Binding.Loose))]
        );
    }

    /// <summary>
    /// A quotient that leaves less than one divisor either way. Three roundings err by under 3/8 while
    /// the quotient has three bits fewer than the mantissa; a longer one is taken in two bites.
    /// </summary>
    private (Code Times, Code Left) Estimate(string dividend, BigInteger divisor)
    {
        var real = Reals with { SingleArithmetic = lanes.Size == 4 };
        Code rounder = lanes.Call("Create", real.Literal(Rounder));
        (string converted, string inverse) = (
            lanes.Call("ConvertTo" + (lanes.Size == 4 ? "Single" : "Double"), dividend),
            real.Literal(Rational.Quotient(1, divisor))
        );
        string rounded = Reals.HasNet9Math
            ? lanes.Call("MultiplyAddEstimate", converted, lanes.Call("Create", inverse), rounder)
            : $"{converted} * {inverse} + {rounder}";
        string times = Local("times", new($"{lanes.As(lanes.Element, rounded)} - {lanes.As(lanes.Element, rounder)}", Binding.Additive));
        return (times, Join([(false, dividend), (true, Scaled(times, divisor))]));
    }

    private (Code Times, Code Left) NearestMultiple(string dividend, BigInteger most, BigInteger divisor)
    {
        int excess = Integers.BitLength(most / divisor) - (lanes.Size == 4 ? 21 : 50);
        if (excess <= 0)
        {
            return Estimate(dividend, divisor);
        }

        (Code coarse, Code left) = Estimate(dividend, divisor << excess);
        (Code fine, Code rest) = Estimate(Local("rest", left), divisor);
        return (Join([(false, Shift(coarse, "<<", excess)), (false, fine)]), rest);
    }
}
