using System.Numerics;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Lanes;

/// <summary>A kernel's expressions on vectors.</summary>
/// <param name="type">The type of the lanes.</param>
/// <param name="hasNet9Math">Whether the newer vector methods may be used.</param>
/// <param name="singleResult">Whether the value ends up as a float, and so has to be clamped to floats.</param>
/// <param name="named">The vector of a named node.</param>
/// <param name="declare">Computes an expression once, before the current statement.</param>
internal sealed class LaneFormulas(
    Element type,
    bool hasNet9Math,
    bool singleResult,
    Func<Node, Lane> named,
    Func<string, Lane, LaneLocal> declare
) : IRealArithmetic<Lane>
{
    private readonly LaneDivision _division = new(type, hasNet9Math, declare);

    public bool Fuses => hasNet9Math;

    public Lane Operand(Node node) => node.Name is null ? Formula(node) : named(node);

    public Lane Real(double value) => type.Splat(value);

    public Lane Negate(Lane value) => -value;

    public Lane Add(Lane left, Lane right) => left + right;

    public Lane Subtract(Lane left, Lane right) => left - right;

    public Lane Multiply(Lane left, Lane right) => left * right;

    public Lane MultiplyAdd(Lane left, Lane right, Lane addend) => new Operation("MultiplyAddEstimate", left, right, addend);

    public Lane Flag(bool isSet) => type.Signed().SplatWhole(isSet ? -1 : 0).As(type);

    public Lane Formula(Node node)
    {
        Lane X(int i) => Operand(node.Operands[i]);

        return node.Op switch
        {
            Op.Sum => type.IsReal() ? this.Sum(node) : IntegerSum(node),
            Op.Product => X(0) * X(1),
            Op.Quotient or Op.Remainder => _division.Divide(node, X(0)),
            Op.Reduce => _division.Reduce(node, X(0)),
            Op.Round when !hasNet9Math => X(0) + _division.Rounder - _division.Rounder,
            Op.Round or Op.Floor or Op.Abs => new Operation(node.Op.ToString(), X(0)),
            Op.Sign => (X(0) & SignBit()) | Real(1),
            Op.Min or Op.Max => new Operation(node.Op + (type.IsReal() && hasNet9Math ? "Native" : ""), X(0), X(1)),
            Op.Clamp => Clamp(node, X(0)),

            // Only a loop's counter is converted in a batch, and it is already a real there.
            Op.ToReal => X(0),
            Op.Select => Lane.Select(X(0), X(1), X(2)),
            Op.Less => new Operation("LessThan", X(0), X(1)),
            Op.LessOrEqual => new Operation("LessThanOrEqual", X(0), X(1)),
            Op.Outside => new Operation("GreaterThan", X(0).As(type.Unsigned()), type.Unsigned().SplatWhole(node.Constant.Numerator)).As(
                type
            ),
            Op.Flag => Flag(node.Constant.Sign != 0),
            Op.And => X(0) & X(1),
            Op.Or => X(0) | X(1),
            Op.Not => ~X(0),
            _ => throw new InvalidOperationException($"{node.Op} has no vector form."),
        };
    }

    private Lane SignBit() => type.Signed().SplatWhole(Integers.PowerOfTwo(type.Bits() - 1)).As(type);

    private Lane IntegerSum(Node node)
    {
        Lane? total = null;
        for (int i = 0; i < node.Operands.Length; i++)
        {
            BigInteger factor = node.Factors[i].Numerator;
            Lane term = LaneDivision.Scaled(Operand(node.Operands[i]), BigInteger.Abs(factor));
            total = (total, factor.Sign) switch
            {
                (null, < 0) => -term,
                (null, _) => term,
                (_, < 0) => total - term,
                _ => total + term,
            };
        }

        Lane constant = type.SplatWhole(node.Constant.Numerator);
        if (total is null)
        {
            return constant;
        }

        return node.Constant.Sign == 0 ? total : total + constant;
    }

    /// <summary>By comparisons, which keep NaN on every processor.</summary>
    private Lane Clamp(Node node, Lane value)
    {
        (double low, double high) = RealEnds.Of(node, singleResult);
        Lane capped = Lane.Select(new Operation("GreaterThan", value, Real(high)), Real(high), value);
        return Lane.Select(new Operation("LessThan", value, Real(low)), Real(low), capped);
    }
}
