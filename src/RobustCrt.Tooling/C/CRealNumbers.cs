using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The arithmetic in the header's own floating-point type.</summary>
internal sealed class CRealNumbers(Scheme scheme, double sigma, CTypes types, CHelpers helpers) : CNumbers(scheme, sigma)
{
    public override string MarginType => types.Real;

    public override string Plain(Rational size) => Distance(size);

    public override string Distance(Rational size) => types.Literal(size.ToDouble());

    public override string Cost(double cost) => types.Literal(cost);

    public override string Weight(int reading)
    {
        double ratio = DeviationOfMean / Deviation(Scheme.Channels[reading]);
        return types.Literal(ratio * ratio);
    }

    public override string InverseSigma(double deviation) => types.Literal(1 / deviation);

    public override string Place(string value) =>
        Scheme.IsCircle ? $"crt_inner_confine(crt_inner_rest({value} - CRT_MIN, CRT_INNER_LENGTH))" : value + " - CRT_MIN";

    public override string Arithmetic()
    {
        double end = Scheme.IsCircle ? RealEnds.Below(Scheme.Max.ToDouble()) : Scheme.Max.ToDouble();
        string top = types.Literal(types.IsSingle ? RealEnds.SingleAtMost(end) : end);
        return $$"""
            typedef {{types.Real}} crt_inner_number;
            typedef {{types.Real}} crt_inner_inverse; // The inverse of a standard deviation.

            static inline crt_inner_number crt_inner_distance({{types.Real}} size) { return size; }
            static inline crt_inner_number crt_inner_mean(crt_inner_number pull, crt_inner_number weight) { return pull / weight; }
            static inline crt_inner_number crt_inner_margin(crt_inner_number cost) { return cost; }
            static inline crt_inner_number crt_inner_times(crt_inner_number step, crt_inner_number span) { return span > 0 ? step * span : 0; }
            static inline crt_inner_number crt_inner_rest(crt_inner_number x, crt_inner_number period) { return {{types.Math(
                "fmod"
            )}}(x, period); }
            static inline crt_inner_inverse crt_inner_inverse_of(crt_inner_number deviation) { return 1 / deviation; }

            // What is left after the nearest whole number of periods.
            static inline crt_inner_number crt_inner_centre(crt_inner_number x, crt_inner_number period)
            {
                return x - period * {{helpers.Round()}}(x / period);
            }

            // The square of a distance in deviations. It stops at 1e30, so that sums and differences of costs stay finite.
            static inline crt_inner_number crt_inner_squared_z_score(crt_inner_number apart, crt_inner_inverse inverse_sigma)
            {
                crt_inner_number deviations = apart * inverse_sigma;
                crt_inner_number cost = deviations * deviations;
                return cost < {{types.Literal(1e30)}} ? cost : {{types.Literal(1e30)}};
            }

            static inline crt_inner_number crt_inner_move_cost(crt_inner_number squared_z_score)
            {
                return {{types.Literal(SampleRules.Freedom + 1)}} * {{types.Math("log")}}(1 + squared_z_score / {{types.Literal(
                SampleRules.Freedom
            )}});
            }

            static inline {{types.Real}} crt_inner_finish(crt_inner_number place)
            {
                crt_inner_number value = CRT_MIN + place;
                return value > {{top}} ? {{top}} : value;
            }
            """;
    }
}
