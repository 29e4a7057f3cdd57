using System.Numerics;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Literals, attributes and comments as C# spells them, in forms that nothing of the user's can hide.</summary>
internal static class Spelling
{
    public const string Services = "global::System.Runtime.CompilerServices";

    public const string Interop = "global::System.Runtime.InteropServices";

    /// <summary>An int or a long.</summary>
    public static string Integer(BigInteger value, Width width) => Literals.Digits(value) + (width == Width.Int ? "" : "L");

    public static string Unsigned(BigInteger value, Width width) => Literals.Digits(value) + (width == Width.Int ? "u" : "UL");

    public static string Big(BigInteger value) =>
        Widths.Of(value, value) == Width.Wide
            ? $"{ApiTypes.BigInteger}.Parse(\"{Literals.Digits(value)}\", global::System.Globalization.CultureInfo.InvariantCulture)"
            : Literals.Digits(value);

    public static string Double(double value) =>
        value switch
        {
            double.NaN => "double.NaN",
            double.PositiveInfinity => "double.PositiveInfinity",
            _ => Literals.Double(value),
        };

    /// <summary>Starts a public member.</summary>
    public static void Summary(this SourceWriter writer, string text)
    {
        writer.BlankLine();
        writer.Line($"/// <summary>{text}</summary>");
    }

    public static void Parameter(this SourceWriter writer, string name, string text) =>
        writer.Line($"/// <param name=\"{name.TrimStart('@')}\">{text}</param>");

    public static void MethodImpl(this SourceWriter writer, string option) =>
        writer.Line($"[{Services}.MethodImpl({Services}.MethodImplOptions.{option})]");

    /// <summary>Marks an overload so that it takes no call that another one can.</summary>
    public static void LowPriority(this SourceWriter writer) => writer.Line($"[{Services}.OverloadResolutionPriority(-1)]");

    public static string List(IEnumerable<string?> items) => string.Join(", ", items.OfType<string>());
}
