using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>Operations that mean the same on integers and reals, and work out what their results can be.</summary>
internal sealed partial class KernelBuilder
{
    public static Node Or(IEnumerable<Node> flags) => flags.Aggregate((a, b) => new Node(Op.Or, Kind.Flag, a, b));

    public static Node Not(Node flag) => new(Op.Not, Kind.Flag, flag);

    public Node ToNode(Sum sum)
    {
        bool isBareNode = sum.Terms.Count == 1 && sum.Terms[0].Factor == 1 && sum.Constant.Sign == 0;
        return isBareNode ? sum.Terms[0].Node : NewSum(sum);
    }

    /// <summary>A sum whose terms are proved to cancel to within a range, which intervals alone cannot see.</summary>
    public Sum Within(Sum sum, Rational low, Rational high)
    {
        Node node = NewSum(sum);
        node.Low = BigInteger.Max(node.Low, low.Floor());
        node.High = BigInteger.Min(node.High, high.Ceiling());
        node.Magnitude = Math.Min(node.Magnitude, Rational.Max(low.Abs(), high.Abs()).ToDouble());
        return sum.Terms.Count == 0 ? sum : node;
    }

    /// <summary>The nearest whole number of divisors.</summary>
    public Sum RoundedQuotient(Sum value, Rational divisor)
    {
        if (!IsReal)
        {
            return WholeQuotient(value, divisor.Numerator, half: (divisor / 2).Floor());
        }

        Node scaled = ToNode(value / divisor);
        Rounding.Decision(scaled, 0.5);
        return Whole(Op.Round, scaled);
    }

    /// <summary>The mean under some weights, which integers round with halves up.</summary>
    public Sum Mean(IEnumerable<(Sum Value, BigInteger Weight)> parts)
    {
        (Sum Value, BigInteger Weight)[] all = [.. parts];
        Sum total = Sum.Of(all.Select(part => part.Value * part.Weight));
        BigInteger weight = Integers.Sum(all.Select(part => part.Weight));
        return IsReal ? total / weight : ShortShare(total + weight / 2, weight) ?? RoundedQuotient(total, weight);
    }

    /// <summary>The floor of a quotient.</summary>
    public Sum Quotient(Sum value, Rational divisor) =>
        IsReal ? Whole(Op.Floor, ToNode(value / divisor)) : WholeQuotient(value, divisor.Numerator, half: 0);

    /// <summary>The remainder in [0, modulus) of a whole number.</summary>
    public Sum Mod(string name, Sum value, BigInteger modulus)
    {
        value = value.Map(factor => Integers.CentredMod(factor.Numerator, modulus));
        if (value.Terms.Count == 0)
        {
            return Integers.Mod(value.Constant.Numerator, modulus);
        }

        if (IsReal)
        {
            // The added half keeps the quotient clear of whole numbers, where rounding could tip its floor.
            Sum whole = Let(name + "Unwrapped", value);
            Sum wraps = Quotient(whole + new Rational(1, 2), modulus);
            return Let(name, Within(whole - wraps * modulus, 0, modulus - 1));
        }

        if (value.Low >= -modulus && value.High < 2 * modulus)
        {
            Node unwrapped = Define(name + "Unwrapped", ToNode(value));
            return Let(name, Nudged(unwrapped, modulus));
        }

        // A mask is right for negative numbers too. A division needs its operand moved up to 0 or above.
        bool canMask = modulus.IsPowerOfTwo && value.Width != Width.Wide;
        BigInteger bias = canMask ? 0 : -Integers.FloorDivide(value.Low, modulus);
        Node biased = ToNode(value + bias * modulus);
        return Let(name, new Node(Op.Remainder, Kind, biased) { Constant = modulus, High = modulus - 1 });
    }

    /// <summary>The same in [start, start + modulus).</summary>
    public Sum Mod(string name, Sum value, BigInteger modulus, BigInteger start) => Mod(name, value - start, modulus) + start;

    /// <summary>What is left after the nearest whole number of periods.</summary>
    public Sum CentredMod(string name, Sum value, Rational period)
    {
        if (!IsReal)
        {
            return Mod(name, value, period.Numerator, -(period / 2).Floor());
        }

        value = Let(name + "Unwrapped", value);
        Sum wraps = Whole(Op.Round, ToNode(value / period));
        return Let(name, Within(value - wraps * period, -period / 2, period / 2));
    }

    /// <summary>Any number at all, modulo a period: in [0, period) for an integer, and within a period of 0 for a real.</summary>
    public Sum Residue(Node value, Rational period)
    {
        BigInteger most = IsReal ? 0 : period.Numerator - 1;
        var reduced = new Node(Op.Reduce, Kind, value)
        {
            Constant = period,
            Low = -most,
            High = most,
            Magnitude = period.ToDouble(),
        };
        return IsReal ? reduced : Nudged(Define("rest", reduced), period.Numerator);
    }

    public Sum Product(Sum left, Sum right)
    {
        Node a = ToNode(left);
        Node b = ToNode(right);
        bool isWhole = a.IsWhole && b.IsWhole;
        BigInteger[] corners = [a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High];
        return new Node(Op.Product, Kind, a, b)
        {
            Low = a == b ? 0 : corners.Min(),
            High = corners.Max(),
            Magnitude = a.Magnitude * b.Magnitude,
            Error = isWhole ? 0 : a.Error * b.Magnitude + b.Error * a.Magnitude + a.Magnitude * b.Magnitude,
            IsWhole = isWhole,
        };
    }

    public Sum Square(string name, Sum value)
    {
        Node node = Define(name, ToNode(value));
        return Product(node, node);
    }

    public Sum Abs(Sum value)
    {
        if (!IsReal)
        {
            return Max([value, -value]);
        }

        Node node = ToNode(value);
        return new Node(Op.Abs, Kind, node) { Magnitude = node.Magnitude, Error = node.Error };
    }

    /// <summary>−1 if the left is the less, and otherwise 1.</summary>
    public Sum Side(Sum left, Sum right) =>
        IsReal ? new Node(Op.Sign, Kind, ToNode(left - right)) { IsWhole = true, Magnitude = 1 } : Select(Less(left, right), -1, 1);

    public Sum Min(IEnumerable<Sum> values) => Extreme(Op.Min, [.. values], BigInteger.Min);

    public Sum Max(IEnumerable<Sum> values) => Extreme(Op.Max, [.. values], BigInteger.Max);

    public Sum Clamp(Sum value, Rational low, Rational high)
    {
        if (!IsReal)
        {
            return Max([Min([value, high]), low]);
        }

        Node node = Define("estimate", ToNode(value));
        return new Node(Op.Clamp, Kind, node)
        {
            Factors = [low, high],
            Magnitude = node.Magnitude,
            Error = node.Error,
        };
    }

    public Node Select(Node condition, Sum whenSet, Sum otherwise)
    {
        Node a = ToNode(whenSet);
        Node b = ToNode(otherwise);
        return OneOf(Op.Select, [condition, a, b], BigInteger.Min(a.Low, b.Low), BigInteger.Max(a.High, b.High));
    }

    public Node Less(Sum left, Sum right) => new(Op.Less, Kind.Flag, ToNode(left), ToNode(right));

    public Node LessOrEqual(Sum left, Sum right) => new(Op.LessOrEqual, Kind.Flag, ToNode(left), ToNode(right));

    /// <summary>Whether an integer lies outside [low, high].</summary>
    public Node Outside(Sum value, BigInteger low, BigInteger high)
    {
        Sum aboveLow = value - low;
        if (aboveLow.Width == Width.Wide || high - low > long.MaxValue)
        {
            return Or([Less(value, low), Less(high, value)]);
        }

        return new Node(Op.Outside, Kind.Flag, ToNode(aboveLow)) { Constant = high - low };
    }

    /// <summary>An integer as a real, whichever kind is being built.</summary>
    public Sum ToReal(Sum integer)
    {
        if (integer.Terms.Count == 0)
        {
            return integer;
        }

        Kind outer = Kind;
        Kind = Kind.Integer;
        Node node = ToNode(integer);
        Kind = outer;

        BigInteger largest = BigInteger.Max(-node.Low, node.High);
        return new Node(Op.ToReal, Kind.Real, node) { IsWhole = true, Magnitude = Rational.Quotient(largest, 1) };
    }

    /// <summary>Starting with a factor of 1 saves a negation, and leaves every later product something to fuse with.</summary>
    private static int PlaceInSum(Rational factor)
    {
        if (factor == 1)
        {
            return 0;
        }

        return factor == -1 ? 2 : 1;
    }

    private Node NewSum(Sum sum)
    {
        // The term that is ready last goes last, so that the others need not wait for it.
        (Node Node, Rational Factor)[] terms = [.. Factored(sum).OrderBy(term => PlaceInSum(term.Factor)).ThenBy(term => term.Node.Depth)];
        var node = new Node(Op.Sum, Kind, [.. terms.Select(term => term.Node)])
        {
            Factors = [.. terms.Select(term => term.Factor)],
            Constant = sum.Constant,
            Low = IsReal ? 0 : sum.Low,
            High = IsReal ? 0 : sum.High,
            IsWhole = sum.Constant.IsWhole && terms.All(term => term.Node.IsWhole && term.Factor.IsWhole),
        };
        if (IsReal)
        {
            BoundRounding(node);
        }

        return node;
    }

    /// <summary>Works out a real sum's magnitude and error. Each factor is rounded, then each product, then each partial sum.</summary>
    private void BoundRounding(Node sum)
    {
        for (int i = 0; i < sum.Operands.Length; i++)
        {
            Node operand = sum.Operands[i];
            double size = Math.Abs(sum.Factors[i].ToDouble());
            double productError = size == 1 ? 0 : 2 * operand.Magnitude;
            double partialSum = sum.Magnitude + size * operand.Magnitude;
            double additionError = sum.Magnitude == 0 ? 0 : partialSum;
            sum.Error += size * (operand.Error + productError);
            sum.Error += additionError;
            sum.Magnitude = partialSum;
        }

        double constant = Math.Abs(sum.Constant.ToDouble());
        sum.Magnitude += constant;
        double constantError = constant == 0 ? 0 : constant + sum.Magnitude;
        sum.Error = sum.IsWhole ? 0 : sum.Error + constantError;
        if (sum.IsWhole && !sum.IsConstant)
        {
            Rounding.Whole(sum.Magnitude);
        }
    }

    /// <summary>The terms, with short integers that have a factor in common added up first, to be multiplied once.</summary>
    private IEnumerable<(Node Node, Rational Factor)> Factored(Sum sum)
    {
        if (IsReal || sum.Terms.Count < 2)
        {
            return sum.Terms;
        }

        return sum.Terms.GroupBy(term => term.Factor.Abs()).SelectMany(alike => FactorOut(alike.Key, [.. alike]));
    }

    private (Node Node, Rational Factor)[] FactorOut(Rational size, (Node Node, Rational Factor)[] alike)
    {
        if (size == 1 || alike.Length == 1)
        {
            return alike;
        }

        Sum inner = Sum.Of(alike.Select(term => (Sum)term.Node * term.Factor.Sign));
        return inner.Width == Width.Int ? [(NewSum(inner), size)] : alike;
    }

    private Node Whole(Op op, Node operand)
    {
        Rounding.Whole(operand.Magnitude + 1);
        return new Node(op, Kind, operand) { IsWhole = true, Magnitude = operand.Magnitude + (op == Op.Round ? 0.5 : 1) };
    }

    /// <summary>The remainder of a number within one modulus of [0, modulus), with no division.</summary>
    private Node Nudged(Node value, BigInteger modulus)
    {
        // The candidates that are not chosen may wrap, so each has only the range in which it is chosen.
        Sum Moved(BigInteger by) => Within((Sum)value + by, 0, modulus - 1);
        return (mayBeBelow: value.Low.Sign < 0, mayBeAbove: value.High >= modulus) switch
        {
            (true, true) => Select(Outside(value, 0, modulus - 1), Select(Less(value, 0), Moved(modulus), Moved(-modulus)), Moved(0)),
            (true, false) => Select(Less(value, 0), Moved(modulus), Moved(0)),
            (false, true) => Select(Less(value, modulus), Moved(0), Moved(-modulus)),
            (false, false) => ToNode(Moved(0)),
        };
    }

    private Sum Extreme(Op op, Sum[] values, Func<BigInteger, BigInteger, BigInteger> pick)
    {
        if (values.Length == 1)
        {
            return values[0];
        }

        int half = values.Length / 2;
        Node a = ToNode(Extreme(op, [.. values.Take(half)], pick));
        Node b = ToNode(Extreme(op, [.. values.Skip(half)], pick));
        return OneOf(op, [a, b], pick(a.Low, b.Low), pick(a.High, b.High));
    }

    private Node OneOf(Op op, Node[] operands, BigInteger low, BigInteger high) =>
        new(op, Kind, operands)
        {
            Low = low,
            High = high,
            Magnitude = operands.Max(operand => operand.Magnitude),
            Error = operands.Max(operand => operand.Error),
            IsWhole = operands.All(operand => operand.IsWhole || operand.Kind == Kind.Flag),
        };
}
