using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>A sweep's arithmetic in 64-bit fixed point. Means are exact; costs are good to about a thousandth of a deviation.</summary>
internal sealed class CFixedNumbers : CSweepNumbers
{
    /// <summary>A 65,536th of a count is finer than any reading's noise.</summary>
    private const int MostFractionBits = 16;

    /// <summary>Declared sizes stay below 2^58 and arguments are cut off at 2^60, so a sum of several fits.</summary>
    private const int SizeBits = 58,
        ArgumentBits = 60;

    /// <summary>A weighted sum of offsets, each within half its period, has a bit to spare below this.</summary>
    private const int PullBits = 62;

    /// <summary>A deviation of fewer steps than this would be rounded by more than 1%.</summary>
    private const int LeastSteps = 64;

    /// <summary>
    /// A gauge shifts its deviation below 2^20 and divides 2^44 by it. Up to 2^18 deviations, a distance times that fits, and
    /// less 34 bits it counts 1,024ths of a deviation. So a cost has 20 bits of fraction, and the costs of 32 readings fit.
    /// </summary>
    private const int DeviationBits = 20,
        InverseBits = 44,
        FurthestBits = 18,
        DroppedBits = 34,
        CostBits = 2 * (InverseBits - DroppedBits);

    private readonly CTypes _types;
    private readonly BigInteger[] _weights;
    private readonly int _fractionBits;

    /// <exception cref="UnprintableException">64 bits cannot hold both the range and the noise.</exception>
    public CFixedNumbers(Scheme scheme, double sigma, CTypes types)
        : base(scheme, sigma)
    {
        _types = types;
        _weights = scheme.Weights();
        Rational[] sizes = [scheme.Min.Abs(), scheme.Max.Abs(), Length, .. scheme.Channels.Select(channel => channel.Period)];
        BigInteger pull = Integers.Sum(scheme.Channels.Select((channel, i) => channel.Period.Numerator * _weights[i]));
        int room = Math.Min(SizeBits - Integers.BitLength(sizes.Max().Numerator), PullBits - Integers.BitLength(pull));
        _fractionBits = Math.Min(MostFractionBits, room);
        if (_fractionBits < 1 || DeviationOfMean * (1 << _fractionBits) < LeastSteps)
        {
            throw new UnprintableException(
                $"This plan is too wide for C: 64 bits cannot hold both its weighted moduli and a Sigma of {(Number)sigma}; use a larger Sigma, or Noise in simpler ratios"
            );
        }

        if (scheme.Channels.Max(Deviation) > 1L << (SizeBits - _fractionBits))
        {
            throw new UnprintableException($"This plan is too wide for C: 64 bits cannot hold a Sigma of {(Number)sigma}");
        }
    }

    public override string MarginType => "int32_t";

    public override string WidestMargin => Literals.Digits(int.MaxValue);

    private BigInteger One => Integers.PowerOfTwo(_fractionBits);

    public override string Distance(Rational size) => Literals.Digits((size * One).Round());

    public override string Cost(int cost) => Literals.Digits((long)cost << CostBits);

    public override string Weight(int reading) => Literals.Digits(_weights[reading]);

    public override string Gauge(double deviation)
    {
        BigInteger steps = (Rational.Exactly(deviation) * One).Round();
        int shift = Math.Max(0, Integers.BitLength(steps) - DeviationBits);
        steps >>= shift;
        BigInteger[] fields = [shift, steps << FurthestBits, Integers.PowerOfTwo(InverseBits) / steps];
        return $"{{ {string.Join(", ", fields.Select(Literals.Digits))} }}";
    }

    public override string Reduce(string reading, Rational fullScale) => $"{reading} % {Literals.Digits(fullScale.Numerator)}";

    public override string Place(string value)
    {
        if (!Scheme.IsCircle)
        {
            return $"crt_distance({value}) - crt_distance(CRT_MIN)";
        }

        string start = Literals.Digits(Scheme.Min.Mod(Length).Numerator);
        return $"crt_confine(crt_distance({Reduce($"((crt_number){Reduce(value, Length)} - {start})", Length)}))";
    }

    public override string Arithmetic()
    {
        static string Power(int bits) => Literals.Digits(Integers.PowerOfTwo(bits));

        string one = Literals.Digits(One);
        string most = Power(ArgumentBits - _fractionBits);
        string weight = Literals.Digits(Integers.Sum(_weights));
        return $$"""
            // Distances count {{one}} to a unit of the value, and costs {{Power(CostBits)}} to a squared deviation.
            typedef int64_t crt_number;

            // Divides by a standard deviation, with a product.
            typedef struct
            {
                int shift;
                crt_number furthest;
                crt_number inverse;
            } crt_gauge;

            // Sizes far past the range are cut off, so that no sum of them overflows.
            static inline crt_number crt_distance(crt_number size)
            {
                return (size > {{most}} ? {{most}} : size < -{{most}} ? -{{most}} : size) * {{one}};
            }

            // What is left after the nearest whole number of periods.
            static inline crt_number crt_centre(crt_number x, crt_number period)
            {
                crt_number rest = x % period;
                return rest + rest > period ? rest - period : rest + rest < -period ? rest + period : rest;
            }

            // Rounded down, so that crt_finish rounds as it would the exact mean.
            static inline crt_number crt_mean(crt_number pull)
            {
                return (pull < 0 ? pull - ({{weight}} - 1) : pull) / {{weight}};
            }

            static inline crt_gauge crt_gauge_of(crt_number deviation)
            {
                crt_gauge gauge;
                for (gauge.shift = 0; deviation >= {{Power(DeviationBits)}}; gauge.shift++) deviation >>= 1;
                gauge.furthest = deviation * {{Power(FurthestBits)}};
                gauge.inverse = {{Power(InverseBits)}} / deviation;
                return gauge;
            }

            // The square of a distance in deviations, of which it counts at most {{Power(FurthestBits)}}.
            static inline crt_number crt_surprise(crt_number apart, const crt_gauge *gauge)
            {
                crt_number size = (apart < 0 ? -apart : apart) >> gauge->shift;
                crt_number deviations = ((size < gauge->furthest ? size : gauge->furthest) * gauge->inverse) >> {{Literals.Digits(
                DroppedBits
            )}};
                return deviations * deviations;
            }

            // The root of a sum of two squares, a bit at a time. The sides are first brought below 2^30, so that the squares fit.
            static inline crt_number crt_hypot(crt_number a, crt_number b)
            {
                int shift = 0;
                while ((a | b) >> shift >= 1073741824) shift++;
                crt_number square = (a >> shift) * (a >> shift) + (b >> shift) * (b >> shift);
                crt_number root = 0;
                for (crt_number bit = 1073741824; bit > 0; bit >>= 1)
                {
                    if ((root + bit) * (root + bit) <= square) root += bit;
                }

                return root << shift;
            }

            // In whole squared deviations, rounded down.
            static inline int32_t crt_margin(crt_number cost)
            {
                crt_number whole = cost >> {{Literals.Digits(CostBits)}};
                return whole < {{WidestMargin}} ? (int32_t)whole : {{WidestMargin}};
            }

            // The nearest whole value, with halves rounded up.
            static inline {{_types.Value}} crt_finish(crt_number place)
            {
                crt_number value = CRT_MIN + ((place + {{Literals.Digits(One / 2)}}) >> {{Literals.Digits(_fractionBits)}});
                return {{(Scheme.IsCircle ? $"value > CRT_MAX ? CRT_MIN : ({_types.Value})value" : $"({_types.Value})value")}};
            }
            """;
    }
}
