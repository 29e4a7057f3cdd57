using System.Collections;
using System.Globalization;
using System.Runtime.Serialization.Json;
using System.Text;
using System.Xml;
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
        using var memory = new MemoryStream();
        using (XmlWriter json = JsonReaderWriterFactory.CreateJsonWriter(memory, Encoding.UTF8, ownsStream: false, indent: true, "  "))
        {
            Write(json, "root", Of(calibration));
        }

        memory.WriteByte((byte)'\n');
        return memory.ToArray();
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

    /// <summary>The writer takes JSON in the form of XML: an element for each value, with its type in an attribute.</summary>
    private static void Write(XmlWriter json, string name, object? value)
    {
        (string type, string? text, Properties members) = value switch
        {
            null => ("null", null, []),
            bool flag => ("boolean", flag ? "true" : "false", []),
            int whole => ("number", Digits(name, whole), []),
            double number => ("number", Digits(name, number), []),
            string words => ("string", words, []),
            Properties properties => ("object", null, properties),
            _ => ("array", (string?)null, ((IEnumerable)value).Cast<object?>().Select(item => ("item", item)).ToArray()),
        };
        json.WriteStartElement(name);
        json.WriteAttributeString("type", type);
        if (text is not null)
        {
            json.WriteString(text);
        }

        Array.ForEach(members, member => Write(json, member.Name, member.Value));
        json.WriteEndElement();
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
