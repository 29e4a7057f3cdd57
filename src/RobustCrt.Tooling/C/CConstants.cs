using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Writes a header's range and bounds, as macros.</summary>
internal static class CConstants
{
    public static void Write(SourceWriter writer, Plan plan, CTypes types)
    {
        Scheme scheme = plan.Scheme;
        void Define(string name, string value) => writer.Line($"#define CRT_{name} {(value[0] == '-' ? $"({value})" : value)}");

        bool isOpen = scheme.IsReal && scheme.IsCircle;
        writer.Explain(isOpen ? "The circle of values. Its end is the same point as its start." : "The least and the greatest value.");
        (string min, string max) = Ends(scheme, types, plan.ValueWidth);
        Define("MIN", min);
        Define("MAX", max);
        if (scheme.Period is { } period && Widths.Of(0, period.Floor()) != Width.Wide)
        {
            writer.Explain("The common period, after which the readings repeat.");
            Define("PERIOD", scheme.IsReal ? types.Literal(period.ToDouble()) : Integer(period.Numerator, plan.ValueWidth));
        }

        writer.Explain($"Errors below this{PlanText.PerNoise(plan)}, on every reading at once, are tolerated. In the readings' unit.");
        Define("ERROR_BOUND", types.Literal(plan.ErrorBound.ToDouble()));

        Rational[] bounds = [.. plan.ReadingBounds];
        writer.Explain(
            scheme.IsReal ? "The bound for each reading, in its own unit." : "The largest whole error that each reading may have."
        );
        for (int i = 0; i < bounds.Length; i++)
        {
            if (scheme.IsReal)
            {
                Define(Names.Indexed("ERROR_BOUND_", i), types.Literal(bounds[i].ToDouble()));
            }
            else
            {
                BigInteger largest = plan.Bounds[i].Inclusive ? bounds[i].Floor() : bounds[i].Ceiling() - 1;
                Define(Names.Indexed("MAX_ERROR_", i), Integer(largest, plan.ReadingWidth));
            }
        }
    }

    /// <summary>Floats are rounded inwards, as the kernel's clamp rounds them.</summary>
    private static (string Min, string Max) Ends(Scheme scheme, CTypes types, Width width)
    {
        if (!scheme.IsReal)
        {
            return (Integer(scheme.Min.Numerator, width), Integer(scheme.Max.Numerator, width));
        }

        (double min, double max) = (scheme.Min.ToDouble(), scheme.Max.ToDouble());
        if (types.IsSingle)
        {
            min = 0 - RealEnds.SingleAtMost(-min);
            max = scheme.IsCircle ? 0 - RealEnds.SingleAtMost(-max) : RealEnds.SingleAtMost(max);
        }

        return (types.Literal(min), types.Literal(max));
    }

    /// <summary>Typed, so that arithmetic on it does not overflow an int of 16 bits.</summary>
    private static string Integer(BigInteger value, Width least) =>
        $"({Code.Cast(CSpelling.Signed(Widths.Wider(least, Widths.Of(value, value))), CSpelling.Integer(value))})";
}
