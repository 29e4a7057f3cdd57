using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>
/// A sum of multiples of nodes and a constant. Decoders do their linear algebra on these, so that
/// constants combine, terms cancel, and ×1 and +0 never reach the code.
/// </summary>
internal sealed class Sum
{
    private Sum((Node Node, Rational Factor)[] terms, Rational constant)
    {
        Terms = terms;
        Constant = constant;
    }

    public IReadOnlyList<(Node Node, Rational Factor)> Terms { get; }

    public Rational Constant { get; }

    public BigInteger Low => Terms.Aggregate(Constant.Numerator, (low, term) => low + Least(term.Node, term.Factor.Numerator));

    public BigInteger High => Terms.Aggregate(Constant.Numerator, (high, term) => high + Greatest(term.Node, term.Factor.Numerator));

    public Width Width => Widths.Of(Low, High);

    public static implicit operator Sum(Node node) => new([(node, 1)], 0);

    public static implicit operator Sum(Rational constant) => new([], constant);

    public static implicit operator Sum(BigInteger constant) => new([], constant);

    public static implicit operator Sum(long constant) => new([], constant);

    public static Sum operator +(Sum a, Sum b) => Of([a, b]);

    public static Sum operator -(Sum a) => a * -1;

    public static Sum operator -(Sum a, Sum b) => a + -b;

    public static Sum operator *(Sum a, Rational factor) => a.Map(each => each * factor);

    public static Sum operator /(Sum a, Rational divisor) => a.Map(each => each / divisor);

    public static Sum Of(IEnumerable<Sum> parts)
    {
        var terms = new List<(Node Node, Rational Factor)>();
        Rational constant = 0;
        foreach (Sum part in parts)
        {
            constant += part.Constant;
            foreach ((Node node, Rational factor) in part.Terms)
            {
                int known = terms.FindIndex(term => term.Node == node);
                if (known < 0)
                {
                    terms.Add((node, factor));
                }
                else
                {
                    terms[known] = (node, terms[known].Factor + factor);
                }
            }
        }

        return WithoutZeros(terms, constant);
    }

    /// <summary>Changes every factor, and the constant.</summary>
    public Sum Map(Func<Rational, Rational> change) =>
        WithoutZeros(Terms.Select(term => (term.Node, change(term.Factor))), change(Constant));

    private static Sum WithoutZeros(IEnumerable<(Node Node, Rational Factor)> terms, Rational constant) =>
        new([.. terms.Where(term => term.Factor.Sign != 0)], constant);

    private static BigInteger Least(Node node, BigInteger factor) => factor * (factor.Sign > 0 ? node.Low : node.High);

    private static BigInteger Greatest(Node node, BigInteger factor) => factor * (factor.Sign > 0 ? node.High : node.Low);
}
