using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>A sweep's arithmetic in the header's own floating-point type.</summary>
internal sealed class CRealNumbers(Scheme scheme, double sigma, CTypes types, CHelpers helpers) : CSweepNumbers(scheme, sigma)
{
    public override string MarginType => types.Real;

    public override string WidestMargin => $"({types.Real})INFINITY";

    public override string Distance(Rational size) => types.Literal(size.ToDouble());

    public override string Cost(int cost) => types.Literal(cost);

    public override string Weight(int reading)
    {
        double ratio = DeviationOfMean / Deviation(Scheme.Channels[reading]);
        return types.Literal(ratio * ratio);
    }

    public override string Gauge(double deviation) => types.Literal(1 / deviation);

    public override string Reduce(string reading, Rational fullScale) => $"{types.Math("fmod")}({reading}, {Distance(fullScale)})";

    public override string Place(string value) =>
        Scheme.IsCircle ? $"crt_confine({Reduce(value + " - CRT_MIN", Length)})" : value + " - CRT_MIN";

    public override string Arithmetic()
    {
        double end = Scheme.IsCircle ? RealEnds.Below(Scheme.Max.ToDouble()) : Scheme.Max.ToDouble();
        string top = types.Literal(types.IsSingle ? RealEnds.SingleAtMost(end) : end);
        return $$"""
            typedef {{types.Real}} crt_number;
            typedef {{types.Real}} crt_gauge; // The inverse of a standard deviation.

            static inline crt_number crt_distance({{types.Real}} size) { return size; }
            static inline crt_number crt_mean(crt_number pull) { return pull; } // The weights add up to 1.
            static inline crt_number crt_margin(crt_number cost) { return cost; }
            static inline crt_number crt_hypot(crt_number a, crt_number b) { return {{types.Math("hypot")}}(a, b); }
            static inline crt_gauge crt_gauge_of(crt_number deviation) { return 1 / deviation; }

            // What is left after the nearest whole number of periods.
            static inline crt_number crt_centre(crt_number x, crt_number period)
            {
                return x - period * {{helpers.Round()}}(x / period);
            }

            // The square of a distance in deviations. It stops at 1e30, so that sums and differences of costs stay finite.
            static inline crt_number crt_surprise(crt_number apart, const crt_gauge *gauge)
            {
                crt_number deviations = apart * *gauge;
                crt_number cost = deviations * deviations;
                return cost < {{types.Literal(1e30)}} ? cost : {{types.Literal(1e30)}};
            }

            static inline {{types.Real}} crt_finish(crt_number place)
            {
                crt_number value = CRT_MIN + place;
                return value > {{top}} ? {{top}} : value;
            }
            """;
    }
}
