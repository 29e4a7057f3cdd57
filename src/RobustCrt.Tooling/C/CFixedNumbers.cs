using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The arithmetic in 64-bit fixed point. Means are exact; costs are good to about a thousandth of a deviation.</summary>
internal sealed class CFixedNumbers : CNumbers
{
    /// <summary>A 65,536th of a count is finer than any reading's noise.</summary>
    private const int MostFractionBits = 16;

    /// <summary>A deviation of this many steps is fine enough. With no more than that, most divisions fit 32 bits.</summary>
    private const int EnoughSteps = 1024;

    /// <summary>Declared sizes stay below 2^58 and arguments are cut off at 2^59, so a sum of several fits.</summary>
    private const int SizeBits = 58,
        ArgumentBits = 59;

    /// <summary>A weighted sum of offsets, each within half its period, has a bit to spare below this.</summary>
    private const int PullBits = 62;

    /// <summary>A deviation of fewer steps than this would be rounded by more than 1%.</summary>
    private const int LeastSteps = 64;

    /// <summary>
    /// An inverse sigma shifts its deviation below 2^16 and divides 2^32 by it. Up to 2^18 deviations, a distance times that fits, and
    /// less 22 bits it counts 1,024ths of a deviation. So a cost has 20 bits of fraction, and the costs of 32 readings fit.
    /// </summary>
    private const int DeviationBits = 16,
        InverseBits = 32,
        FurthestBits = 18,
        DroppedBits = 22,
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
        int enough = (int)Math.Max(1, Math.Ceiling(Math.Log(EnoughSteps / DeviationOfMean, 2)));
        _fractionBits = Math.Min(Math.Min(MostFractionBits, enough), room);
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

    private BigInteger One => Integers.PowerOfTwo(_fractionBits);

    public override string Distance(Rational size) => Literals.Digits((size * One).Round());

    public override string Plain(Rational size) => Literals.Digits(size.Numerator);

    public override string Cost(double cost) => Literals.Digits((long)(cost * (1 << CostBits)));

    public override string Weight(int reading) => Literals.Digits(_weights[reading]);

    public override string InverseSigma(double deviation)
    {
        BigInteger steps = (Rational.Exactly(deviation) * One).Round();
        int shift = Math.Max(0, Integers.BitLength(steps) - DeviationBits);
        steps >>= shift;
        return $"{{ {CSpelling.Natural(uint.MaxValue / steps)}, {CSpelling.Natural(steps)}, {Literals.Digits(shift)} }}";
    }

    public override string Place(string value)
    {
        if (!Scheme.IsCircle)
        {
            return $"crt_inner_distance({value}) - crt_inner_distance(CRT_MIN)";
        }

        string start = Literals.Digits(Scheme.Min.Mod(Length).Numerator);
        return $"crt_inner_distance(crt_inner_rest(crt_inner_rest({value}, {Plain(Length)}) - {start}, {Plain(Length)}))";
    }

    public override string Arithmetic()
    {
        static string Power(int bits) => Literals.Digits(Integers.PowerOfTwo(bits));

        string one = Literals.Digits(One);
        string most = Power(ArgumentBits - _fractionBits);
        string farthest = Power(ArgumentBits);

        // A logarithm has 12 bits of fraction, so that 1 + z² / ν fits 32 bits for every move that costs less than the most.
        const int LogBits = 12;
        string perBit = Literals.Digits((long)Math.Round((SampleRules.Freedom + 1) * Math.Log(2) * (1 << (CostBits - LogBits))));
        return $$"""
            // Distances count {{one}} to a unit of the value, and costs {{Power(CostBits)}} to a squared deviation.
            typedef int64_t crt_inner_number;

            // Divides by a standard deviation, with a product.
            typedef struct
            {
                uint32_t inverse;
                uint16_t deviation;
                uint8_t shift;
            } crt_inner_inverse;

            // Sizes far past the range are cut off, so that no sum of them overflows.
            static inline crt_inner_number crt_inner_distance(crt_inner_number size)
            {
                return (size > {{most}} ? {{most}} : size < -{{most}} ? -{{most}} : size) * {{one}};
            }

            static inline crt_inner_number crt_inner_times(crt_inner_number step, crt_inner_number span)
            {
                bool fits = span <= 1 || (step | span) < {{Power(ArgumentBits / 2)}} || step <= {{farthest}} / span;
                return fits ? step * span : {{farthest}};
            }

            // From 0 up to the period. A small chip divides 32 bits several times faster than 64.
            static inline crt_inner_number crt_inner_rest(crt_inner_number x, crt_inner_number period)
            {
                uint64_t size = (uint64_t)(x < 0 ? ~x : x);
                if (size >= (uint64_t)period)
                {
                    size = size <= UINT32_MAX ? (uint32_t)size % (uint32_t)period : size % (uint64_t)period;
                }

                return x < 0 ? period - 1 - (crt_inner_number)size : (crt_inner_number)size;
            }

            // What is left after the nearest whole number of periods.
            static inline crt_inner_number crt_inner_centre(crt_inner_number x, crt_inner_number period)
            {
                crt_inner_number rest = crt_inner_rest(x, period);
                return rest + rest > period ? rest - period : rest;
            }

            // Rounded down, so that crt_inner_finish rounds as it would the exact mean.
            static inline crt_inner_number crt_inner_mean(crt_inner_number pull, crt_inner_number weight)
            {
                uint64_t size = (uint64_t)(pull < 0 ? ~pull : pull);
                size = (size | (uint64_t)weight) <= UINT32_MAX ? (uint32_t)size / (uint32_t)weight : size / (uint64_t)weight;
                return pull < 0 ? ~(crt_inner_number)size : (crt_inner_number)size;
            }

            static inline crt_inner_inverse crt_inner_inverse_of(crt_inner_number deviation)
            {
                crt_inner_inverse inverse_sigma;
                for (inverse_sigma.shift = 0; deviation >= {{Power(DeviationBits)}}; inverse_sigma.shift++) deviation >>= 1;
                inverse_sigma.deviation = (uint16_t)deviation;
                inverse_sigma.inverse = UINT32_MAX / (uint32_t)deviation;
                return inverse_sigma;
            }

            // The square of a distance in deviations, of which it counts at most {{Power(FurthestBits)}}.
            static inline crt_inner_number crt_inner_squared_z_score(crt_inner_number apart, crt_inner_inverse inverse_sigma)
            {
                uint64_t size = (uint64_t)(apart < 0 ? -apart : apart) >> inverse_sigma.shift;
                uint64_t furthest = (uint64_t)inverse_sigma.deviation << {{Literals.Digits(FurthestBits)}};
                uint32_t deviations = (uint32_t)((size < furthest ? size : furthest) * inverse_sigma.inverse >> {{Literals.Digits(
                DroppedBits
            )}});
                return deviations <= UINT16_MAX ? deviations * deviations : (crt_inner_number)deviations * deviations;
            }

            // Student's cost, to within 0.01. Between two powers of 2, the logarithm is f + f (1 - f) (0.4228 - 0.1562 f).
            static inline crt_inner_number crt_inner_move_cost(crt_inner_number squared_z_score)
            {
                uint64_t ratio = {{Power(LogBits)}} + (uint64_t)squared_z_score / {{Literals.Digits(
                SampleRules.Freedom << (CostBits - LogBits)
            )}};
                uint32_t x = ratio < UINT32_MAX ? (uint32_t)ratio : UINT32_MAX;
                uint32_t bits = 0;
                for (; x >= 8192; x >>= 1) bits += 4096;
                uint32_t f = x - 4096;
                return (bits + f + ((f * (4096 - f) >> 12) * (1732 - (640 * f >> 12)) >> 12)) * {{perBit}};
            }

            // In whole squared deviations, rounded down.
            static inline int32_t crt_inner_margin(crt_inner_number cost) { return (int32_t)(cost >> {{Literals.Digits(CostBits)}}); }

            // The nearest whole value, with halves rounded up.
            static inline {{_types.Value}} crt_inner_finish(crt_inner_number place)
            {
                crt_inner_number value = CRT_MIN + ((place + {{Literals.Digits(One / 2)}}) >> {{Literals.Digits(_fractionBits)}});
                return {{(Scheme.IsCircle ? $"value > CRT_MAX ? CRT_MIN : ({_types.Value})value" : $"({_types.Value})value")}};
            }
            """;
    }
}
