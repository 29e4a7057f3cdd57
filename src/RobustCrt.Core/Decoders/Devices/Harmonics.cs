using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Decoders;

/// <summary>
/// The arithmetic of Σ (a cos hθ + b sin hθ). It is written as P(cos θ) + sin θ Q(cos θ), and the sine and the cosine come from the
/// Taylor series of the half angle. That needs no table and no library, fills vectors, and is the same in fixed point.
/// </summary>
internal sealed class Harmonics
{
    /// <summary>With this many terms of each series, and this many bits, the sine and the cosine stay within <see cref="Largest"/>.</summary>
    private const int FewestTerms = 4,
        FewestBits = 10;

    /// <summary>In fixed point, the sine and the cosine are off by at most this many of their last bits.</summary>
    private const int Roundings = 8;

    private static readonly Rational Largest = new(9, 8);

    private readonly KernelBuilder _code;
    private readonly double[] _even;
    private readonly double[] _odd;
    private readonly int _terms;

    /// <summary>The number 1, which is a power of two in fixed point.</summary>
    private readonly BigInteger _one;

    /// <param name="code">Receives the arithmetic.</param>
    /// <param name="cosines">The a of each harmonic from the first, in the result's unit.</param>
    /// <param name="sines">The b of each.</param>
    /// <param name="precision">How far the result may be off.</param>
    public Harmonics(KernelBuilder code, double[] cosines, double[] sines, double precision)
    {
        _code = code;
        (_even, _odd) = Chebyshev.Expand(cosines, sines);
        Reach = cosines.Concat(sines).Sum(Math.Abs);

        // An error in the cosine grows by h² in harmonic h.
        double allowed = precision / cosines.Select((a, k) => (k + 1) * (k + 1) * (Math.Abs(a) + Math.Abs(sines[k]))).Sum();
        _terms = Enumerable.Range(FewestTerms, int.MaxValue - FewestTerms).First(terms => Omitted(terms) <= allowed);
        _one = code.IsReal ? 1 : Integers.PowerOfTwo(Math.Max(FewestBits, Integers.BitLength(new BigInteger(Roundings / allowed))));
    }

    /// <summary>The sum is never further from zero than this.</summary>
    public double Reach { get; }

    /// <param name="name">What to call the result.</param>
    /// <param name="turns">The angle. For integers, its factors may be fractions.</param>
    public Sum At(string name, Sum turns)
    {
        if (Reach == 0)
        {
            return 0;
        }

        Sum angle = _code.Define("angle", _code.ToNode(_code.CentredMod("angle", Fixed(turns), _one)));
        Sum square = Named("square", Rescaled(_code.Square("angle", angle)));
        Sum halfSine = Named("halfSine", Rescaled(_code.Product(Polynomial(Taylor(firstPower: 1), square), angle)));
        Sum halfCosine = Named("halfCosine", Polynomial(Taylor(firstPower: 0), square));
        Sum sine = Named("sine", Bounded(Rescaled(_code.Product(halfSine, halfCosine)) * 2));
        Sum cosine = Named("cosine", Bounded(_one - Rescaled(_code.Square("halfSine", halfSine)) * 2));
        return _code.Let(name, Polynomial(_even, cosine) + Times(Polynomial(_odd, cosine), sine));
    }

    /// <summary>The size of a term of the series of cos πx or sin πx at x = 1, which is π to the power over its factorial.</summary>
    private static double Coefficient(int power) => Enumerable.Range(1, power).Aggregate(1.0, (product, k) => product * Math.PI / k);

    /// <summary>Twice the first term that is left out, at half a turn, since doubling the angle doubles its error.</summary>
    private static double Omitted(int terms) => 2 * Coefficient(2 * terms) / (1L << (2 * terms));

    private double[] Taylor(int firstPower) =>
        [.. Enumerable.Range(0, _terms).Select(k => (k % 2 == 0 ? 1 : -1) * Coefficient(2 * k + firstPower) * (double)_one)];

    private Sum Fixed(Sum turns)
    {
        Sum scaled = turns * _one;
        BigInteger denominator = scaled.Terms.Select(term => term.Factor.Denominator).Aggregate(scaled.Constant.Denominator, Integers.Lcm);
        return _code.IsReal ? turns : _code.RoundedQuotient(scaled * denominator, denominator);
    }

    /// <summary>Horner's rule, for coefficients from the constant up.</summary>
    private Sum Polynomial(double[] coefficients, Sum x)
    {
        Sum total = Constant(coefficients[coefficients.Length - 1]);
        for (int power = coefficients.Length - 2; power >= 0; power--)
        {
            // A real constant goes first as a term of its own, so that the product is fused with it.
            Sum constant = Constant(coefficients[power]);
            total = Named("series", (_code.IsReal ? _code.ToNode(constant) : constant) + Times(total, x));
        }

        return total;
    }

    private Sum Constant(double number) => _code.IsReal ? Rational.Exactly(number) : Rational.Exactly(number).Round();

    private Sum Times(Sum left, Sum right) => Rescaled(left.Terms.Count == 0 ? right * left.Constant : _code.Product(left, right));

    private Sum Rescaled(Sum product) => _code.IsReal ? product : _code.RoundedQuotient(product, _one);

    private Sum Bounded(Sum value) => _code.Within(value, -Largest * _one, Largest * _one);

    private Sum Named(string name, Sum value) => value.Terms.Count == 0 ? value : _code.Define(name, _code.ToNode(value));
}
