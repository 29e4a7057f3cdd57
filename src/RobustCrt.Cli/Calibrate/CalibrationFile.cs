using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RobustCrt.Calibrating;
using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>The calibration file: a <see cref="Calibration"/> as System.Text.Json writes it by default.</summary>
internal static class CalibrationFile
{
    /// <summary>Eight readings take 6 kB.</summary>
    private const int Longest = 1 << 20;

    /// <summary>A property that was lost, doubled or misspelt would change the values without a word, so each is refused.</summary>
    private static readonly JsonSerializerOptions Format = new(JsonSerializerOptions.Strict)
    {
        WriteIndented = true,
        PropertyNameCaseInsensitive = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequireEveryProperty } },
    };

    public static void Write(OutputFile file, Calibration calibration)
    {
        JsonSerializer.Serialize(file.Stream, calibration, Format);
        file.Stream.Write("\n"u8);
        file.Commit();
    }

    public static Calibration Read(string path, Scheme scheme)
    {
        try
        {
            string json = Text(path);

            // A newer file may have other properties, and must not be called damaged for that.
            Inspection.RequireVersion(JsonSerializer.Deserialize<Stamp>(json, JsonSerializerOptions.Web)?.Version ?? 0);
            Calibration calibration = JsonSerializer.Deserialize<Calibration>(json, Format) ?? new();
            Inspection.Require(calibration, scheme);
            return calibration;
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"'{path}' is damaged, or is not a calibration: see its line {error.LineNumber + 1}.", error);
        }
        catch (CalibrationException error)
        {
            throw new InvalidDataException($"'{path}': {error.Message}", error);
        }
    }

    private static string Text(string path)
    {
        using var reader = new StreamReader(Paths.Resolve(path));
        char[] text = new char[Longest];
        int length = reader.ReadBlock(text);
        return length < Longest
            ? new string(text, 0, length)
            : throw new CalibrationException("A calibration is under 1 MiB, and this is not.");
    }

    private static void RequireEveryProperty(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            property.IsRequired = true;
        }
    }

    internal sealed record Stamp(int Version);
}
