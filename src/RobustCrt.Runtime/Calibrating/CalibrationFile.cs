#if NET && !REFERENCE_ASSEMBLY
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>The calibration file: a <see cref="Calibration"/> as System.Text.Json writes it by default.</summary>
internal static partial class CalibrationFile
{
    /// <summary>Eight readings take 8 kB.</summary>
    private const int Longest = 1 << 20;

    private static readonly string[] SinceVersion2 =
    [
        nameof(Calibration.Declaration),
        nameof(Calibration.Notes),
        nameof(ReadingCalibration.RunoutCosines),
        nameof(ReadingCalibration.RunoutSines),
    ];

    public static byte[] Bytes(Calibration calibration)
    {
        Inspection.RequireWhole(calibration);
        return [.. JsonSerializer.SerializeToUtf8Bytes(calibration, Format(calibration.Version)), (byte)'\n'];
    }

    public static Calibration Read(Stream stream)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        char[] text = new char[Longest];
        int length = reader.ReadBlock(text);
        try
        {
            ReadOnlySpan<char> json =
                length < Longest
                    ? text.AsSpan(0, length)
                    : throw new CalibrationException("A calibration is under 1 MiB, and this is not.");

            // A newer file may have other properties, and must not be called damaged for that.
            int version = JsonSerializer.Deserialize(json, Json.Default.Stamp)?.Version ?? 0;
            Inspection.RequireVersion(version);
            Calibration calibration = JsonSerializer.Deserialize(json, Format(version)) ?? new();
            Inspection.RequireWhole(calibration);
            return calibration;
        }
        catch (JsonException error)
        {
            throw new CalibrationException(
                Invariant($"It is damaged, or is not a calibration: see its line {error.LineNumber + 1}."),
                error
            );
        }
    }

    /// <summary>A property that was lost, doubled or misspelt would change the values without a word, so each is refused.</summary>
    private static JsonTypeInfo<Calibration> Format(int version)
    {
        void RequireEveryProperty(JsonTypeInfo type)
        {
            foreach (JsonPropertyInfo property in type.Properties)
            {
                bool isInVersion = version > 1 || !SinceVersion2.Contains(property.Name);
                property.IsRequired = isInVersion;
                property.ShouldSerialize = (_, _) => isInVersion;
            }
        }

        var options = new JsonSerializerOptions
        {
            WriteIndented = true,
            PropertyNameCaseInsensitive = true,
            AllowDuplicateProperties = false,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            TypeInfoResolver = Json.Default.WithAddedModifier(RequireEveryProperty),
        };
        return (JsonTypeInfo<Calibration>)options.GetTypeInfo(typeof(Calibration));
    }

    private sealed record Stamp(int Version);

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, PropertyNameCaseInsensitive = true)]
    [JsonSerializable(typeof(Calibration))]
    [JsonSerializable(typeof(Stamp))]
    private sealed partial class Json : JsonSerializerContext;
}
#endif
