using System.Collections;
using System.Globalization;
using System.Text;
using RobustCrt.Calibrations;
using RobustCrt.Declarations;
using Properties = (string Name, object? Value)[];

namespace RobustCrt.Calibrating;

/// <summary>Writes a calibration file, with the properties of the calibration's own version.</summary>
internal static class CalibrationWriter
{
    /// <exception cref="CalibrationException">The calibration is incomplete.</exception>
    public static byte[] Bytes(Calibration calibration)
    {
        Inspection.RequireWhole(calibration);
        return Encoding.UTF8.GetBytes(Json("", Of(calibration), indent: "") + "\n");
    }

    private static Properties Of(Calibration calibration) =>
        [
            (nameof(calibration.Version), calibration.Version),
            .. SinceVersion2(calibration, (nameof(calibration.Declaration), calibration.Declaration is { } own ? Of(own) : null)),
            (nameof(calibration.Min), calibration.Min),
            (nameof(calibration.Max), calibration.Max),
            (nameof(calibration.Sigma), calibration.Sigma),
            (nameof(calibration.IsZeroKnown), calibration.IsZeroKnown),
            (nameof(calibration.IsDirectionKnown), calibration.IsDirectionKnown),
            (nameof(calibration.Readings), calibration.Readings.Select(reading => Of(calibration, reading))),
            .. SinceVersion2(calibration, (nameof(calibration.Notes), calibration.Notes)),
        ];

    private static Properties Of(CalibrationDeclaration declaration) =>
        [
            (nameof(declaration.Kind), declaration.Kind),
            (nameof(declaration.Sizes), declaration.Sizes),
            (nameof(declaration.Span), declaration.Span),
            (nameof(declaration.Min), declaration.Min),
            (nameof(declaration.Max), declaration.Max),
            (nameof(declaration.FullScale), declaration.FullScale),
            (nameof(declaration.FullScales), declaration.FullScales),
            (nameof(declaration.Offsets), declaration.Offsets),
            (nameof(declaration.Tolerance), declaration.Tolerance),
            (nameof(declaration.Spares), declaration.Spares),
            (nameof(declaration.Method), declaration.Method),
            (nameof(declaration.Groups), declaration.Groups),
        ];

    private static Properties Of(Calibration calibration, ReadingCalibration reading) =>
        [
            (nameof(reading.Period), reading.Period),
            (nameof(reading.FullScale), reading.FullScale),
            (nameof(reading.DeclaredOffset), reading.DeclaredOffset),
            (nameof(reading.Direction), reading.Direction),
            (nameof(reading.Offset), reading.Offset),
            (nameof(reading.Cosines), reading.Cosines),
            (nameof(reading.Sines), reading.Sines),
            .. SinceVersion2(calibration, (nameof(reading.RunoutCosines), reading.RunoutCosines)),
            .. SinceVersion2(calibration, (nameof(reading.RunoutSines), reading.RunoutSines)),
            (nameof(reading.Noise), reading.Noise),
        ];

    private static Properties SinceVersion2(Calibration calibration, (string Name, object? Value) property) =>
        calibration.Version > 1 ? [property] : [];

    private static string Json(string name, object? value, string indent)
    {
        string inner = indent + "  ";
        string Bracketed(char open, string[] items, char close) =>
            items.Length == 0 ? $"{open}{close}" : $"{open}\n{inner}{string.Join($",\n{inner}", items)}\n{indent}{close}";

        return value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            int whole => Digits(name, whole),
            double number => Digits(name, number),
            string text => Quoted(text),
            Properties properties => Bracketed(
                '{',
                [.. properties.Select(each => $"{Quoted(each.Name)}: {Json(each.Name, each.Value, inner)}")],
                '}'
            ),
            _ => Bracketed('[', [.. ((IEnumerable)value).Cast<object?>().Select(item => Json(name, item, inner))], ']'),
        };
    }

    /// <summary>Surrogates are escaped too, because UTF-8 cannot hold one that has lost its partner.</summary>
    private static string Quoted(string text)
    {
        static string Spelt(char letter) =>
            letter is '"' or '\\' ? $"\\{letter}"
            : char.IsControl(letter) || char.IsSurrogate(letter) ? FormattableString.Invariant($"\\u{(int)letter:x4}")
            : letter.ToString();

        return $"\"{string.Concat(text.Select(Spelt))}\"";
    }

    /// <summary>On .NET Framework the shortest form does not always read back as the same number, and 17 digits do.</summary>
    private static string Digits(string name, double number)
    {
        string shortest = RealChannel.IsFinite(number)
            ? number.ToString("R", CultureInfo.InvariantCulture)
            : throw Inspection.Damaged(name, "is not a number");
        return double.Parse(shortest, CultureInfo.InvariantCulture) == number
            ? shortest
            : number.ToString("G17", CultureInfo.InvariantCulture);
    }
}
