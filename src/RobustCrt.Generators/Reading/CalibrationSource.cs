using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Calibrations;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Reading;

/// <summary>The file that a type's CalibrationFile names, as plain values. A type is generated again only when these change.</summary>
/// <param name="Name">What the attribute says.</param>
/// <param name="Text">The file's text, or null if there is a fault.</param>
/// <param name="Fault">Why there is no text.</param>
internal sealed record CalibrationSource(string Name, string? Text, string? Fault)
{
    /// <summary>Null for a type that names no file.</summary>
    public static CalibrationSource? Find(Target? target, IEnumerable<AdditionalText> files, CancellationToken cancellation)
    {
        if (target?.CalibrationPath is not { } name)
        {
            return null;
        }

        // The compiler gives whole paths, in which no step such as .. is left.
        string[] steps = [.. Steps(name).SkipWhile(step => step is "." or "..")];
        bool Matches(AdditionalText file) =>
            steps.Length > 0
            && Steps(file.Path)
                .AsEnumerable()
                .Reverse()
                .Take(steps.Length)
                .Reverse()
                .SequenceEqual(steps, StringComparer.OrdinalIgnoreCase);

        AdditionalText[] found = [.. files.Where(Matches).GroupBy(file => file.Path, (_, same) => same.First())];
        if (found.Length != 1)
        {
            return new(
                name,
                null,
                found.Length == 0
                    ? $"The project has no such file. Add <AdditionalFiles Include=\"{name}\" /> to an ItemGroup of the project file."
                    : $"It could be {string.Join(" or ", found.Select(file => file.Path))}. Give more of its path."
            );
        }

        return found[0].GetText(cancellation) is { } text
            ? new(name, text.ToString(new TextSpan(0, Math.Min(text.Length, CalibrationReader.Longest))), null)
            : new(name, null, "The project lists the file, but it cannot be read.");
    }

    /// <summary>The calibration in a declaration's own units, or else the error.</summary>
    public (Calibration? Calibration, Finding? Error) Read(Scheme scheme)
    {
        Finding Error(string? cause) => new(FindingKind.BadCalibration, default, $"'{Name}' cannot be used. {cause?.TrimEnd('.')}");
        try
        {
            return Text is null ? (null, Error(Fault)) : (Inspection.Adapt(CalibrationReader.Read(Text), scheme), null);
        }
        catch (CalibrationException error)
        {
            return (null, Error(error.Message));
        }
    }

    private static string[] Steps(string path) => path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
}
