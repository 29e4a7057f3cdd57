namespace RobustCrt.Kernels;

/// <summary>
/// One step of a sum of reals: total ± Left × Right. Back ends add in this order and fuse just these products,
/// so that they round alike and agree even on exact ties.
/// </summary>
/// <param name="Factor">The operand's constant factor, with its sign.</param>
/// <param name="Operand">What is added.</param>
/// <param name="MayFuse">Whether it multiplies, and has a total to add to in the same instruction.</param>
internal readonly record struct RealTerm(double Factor, Node Operand, bool MayFuse)
{
    /// <summary>Whether what multiplies is the operand, a product of two nodes, rather than the factor.</summary>
    public bool IsProduct => Math.Abs(Factor) == 1 && Operand is { Op: Op.Product, Name: null };

    public static IEnumerable<RealTerm> Of(Node sum)
    {
        for (int i = 0; i < sum.Operands.Length; i++)
        {
            var term = new RealTerm(sum.Factors[i].ToDouble(), sum.Operands[i], MayFuse: false);
            yield return term with
            {
                MayFuse = i > 0 && (term.IsProduct || Math.Abs(term.Factor) != 1),
            };
        }
    }
}

/// <summary>The operations of one back end on reals, from which <see cref="RealSums"/> makes a sum.</summary>
/// <typeparam name="T">The back end's expressions.</typeparam>
internal interface IRealArithmetic<T>
{
    /// <summary>Whether it has <see cref="MultiplyAdd"/>.</summary>
    bool Fuses { get; }

    T Operand(Node node);

    T Real(double value);

    T Negate(T value);

    T Add(T left, T right);

    T Subtract(T left, T right);

    T Multiply(T left, T right);

    T MultiplyAdd(T left, T right, T addend);
}

/// <summary>Builds a sum of reals for any back end.</summary>
internal static class RealSums
{
    public static T Sum<T>(this IRealArithmetic<T> math, Node sum)
    {
        RealTerm[] terms = [.. RealTerm.Of(sum)];
        double constant = sum.Constant.ToDouble();
        if (terms.Length == 0)
        {
            return math.Real(constant);
        }

        T total = terms[0].Factor == -1 ? math.Negate(math.Operand(terms[0].Operand)) : Scaled(math, terms[0].Factor, terms[0].Operand);
        foreach (RealTerm term in terms.Skip(1))
        {
            total =
                term.MayFuse && math.Fuses
                    ? Fused(math, term, total)
                    : Added(math, total, term.Factor, Scaled(math, Math.Abs(term.Factor), term.Operand));
        }

        return constant == 0 ? total : Added(math, total, constant, math.Real(Math.Abs(constant)));
    }

    private static T Scaled<T>(IRealArithmetic<T> math, double factor, Node operand) =>
        factor == 1 ? math.Operand(operand) : math.Multiply(math.Real(factor), math.Operand(operand));

    private static T Added<T>(IRealArithmetic<T> math, T total, double sign, T magnitude) =>
        sign < 0 ? math.Subtract(total, magnitude) : math.Add(total, magnitude);

    private static T Fused<T>(IRealArithmetic<T> math, RealTerm term, T total)
    {
        if (!term.IsProduct)
        {
            return math.MultiplyAdd(math.Real(term.Factor), math.Operand(term.Operand), total);
        }

        T left = math.Operand(term.Operand.Operands[0]);
        return math.MultiplyAdd(term.Factor < 0 ? math.Negate(left) : left, math.Operand(term.Operand.Operands[1]), total);
    }
}
