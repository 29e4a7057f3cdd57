using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the public members of the nested class Crt.</summary>
internal static class Constants
{
    public static void Write(SourceWriter writer, Plan plan)
    {
        Scheme scheme = plan.Scheme;
        void Exact(string name, Rational? value, Width width) =>
            writer.Line(
                scheme.IsReal ? $"public const double {name} = {Literals.Double(value?.ToDouble() ?? double.PositiveInfinity)};"
                : width == Width.Wide
                    ? $"public static readonly {ApiTypes.BigInteger} {name} = {Literals.Big(value.GetValueOrDefault().Numerator)};"
                : $"public const {ApiTypes.Integer(width)} {name} = {Literals.Integer(value.GetValueOrDefault().Numerator, width)};"
            );

        writer.Summary("The least value.");
        Exact("Min", scheme.Min, plan.ValueWidth);
        writer.Summary(
            scheme.IsReal && scheme.IsCircle
                ? "The end of the circle, which is the same point as Min. Values stay below it."
                : "The greatest value."
        );
        Exact("Max", scheme.Max, plan.ValueWidth);
        writer.Summary("The common period, after which the readings repeat" + (scheme.Period is null ? ": these periods have none." : "."));
        Exact("Period", scheme.Period, Widths.Wider(plan.ValueWidth, Widths.Of(0, scheme.Period.GetValueOrDefault().Floor())));
        writer.Summary($"Errors below this{PlanText.PerNoise(plan)}, on every reading at once, are tolerated. In the readings' unit.");
        writer.Line($"public const double ErrorBound = {Literals.Double(plan.ErrorBound.ToDouble())};");
        writer.Summary("The most that any decoder could tolerate; NaN past 8 readings.");
        writer.Line($"public const double ErrorLimit = {Literals.Double(plan.Limit?.Level.ToDouble() ?? double.NaN)};");
        writer.Summary("The bound for each reading, in its own unit.");
        writer.Line("public static readonly global::System.Collections.Generic.IReadOnlyList<double> ErrorBounds =");
        writer.Line(
            $"    global::System.Array.AsReadOnly(new double[] {{ {string.Join(", ", plan.ReadingBounds.Select(bound => Literals.Double(bound.ToDouble())))} }});"
        );
    }
}
