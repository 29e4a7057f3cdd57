using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the constants of the nested class Crt.</summary>
internal static class Constants
{
    public static void Write(SourceWriter writer, Plan plan, Framework framework)
    {
        Scheme scheme = plan.Scheme;
        void Real(string name, double value) => writer.Line($"public const double {name} = {Spelling.Double(value)};");

        void Exact(string name, Rational? value, Width width)
        {
            bool hasNoType = width == Width.Wide && !framework.HasRuntimeLibrary;
            if (scheme.IsReal || hasNoType || value is not { } whole)
            {
                Real(name, value?.ToDouble() ?? double.PositiveInfinity);
            }
            else if (width == Width.Wide)
            {
                writer.Line($"public static readonly {ApiTypes.BigInteger} {name} = {Spelling.Big(whole.Numerator)};");
            }
            else
            {
                writer.Line($"public const {ApiTypes.Integer(width)} {name} = {Spelling.Integer(whole.Numerator, width)};");
            }
        }

        writer.Summary("The least value.");
        Exact("Min", scheme.Min, plan.ValueWidth);
        bool isOpen = scheme.IsReal && scheme.IsCircle;
        writer.Summary(isOpen ? "The end of the circle, which is the same point as Min. Values stay below it." : "The greatest value.");
        Exact("Max", scheme.Max, plan.ValueWidth);
        writer.Summary("The common period, after which the readings repeat" + (scheme.Period is null ? ": these periods have none." : "."));
        Exact("Period", scheme.Period, Widths.Wider(plan.ValueWidth, Widths.Of(0, scheme.Period.GetValueOrDefault().Floor())));

        writer.Summary($"Errors below this{PlanText.PerNoise(plan)}, on every reading at once, are tolerated. In the readings' unit.");
        Real("ErrorBound", plan.ErrorBound.ToDouble());
        writer.Summary("The most that any decoder could tolerate; NaN where it is not computed.");
        Real("ErrorLimit", plan.Limit?.Level.ToDouble() ?? double.NaN);

        string bounds = Spelling.List(plan.ReadingBounds.Select(bound => Spelling.Double(bound.ToDouble())));
        writer.Summary("The bound for each reading, in its own unit.");
        if (framework.HasRuntimeLibrary)
        {
            writer.Line("public static readonly global::System.Collections.Generic.IReadOnlyList<double> ErrorBounds =");
            writer.Statement($"    global::System.Array.AsReadOnly(new double[] {{ {bounds} }});");
        }
        else
        {
            writer.Statement($"public static double[] ErrorBounds => new double[] {{ {bounds} }};");
        }
    }
}
