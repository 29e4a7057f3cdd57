using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace RobustCrt.Tests.Support;

/// <summary>An additional file in memory. Without text, it is one that the project lists and the compiler cannot read.</summary>
public sealed class ProjectFile(string path, string? text) : AdditionalText
{
    /// <summary>The calibration of the manual's turret, which the Firmware sample keeps.</summary>
    public static ProjectFile Turret { get; } = Read(System.IO.Path.Combine(Repository.Root, "samples", "Firmware", "unit.json"));

    public override string Path => path;

    public static ProjectFile Read(string path) => new(path, File.ReadAllText(path));

    public static ProjectFile Of(Calibration calibration, string path = "/project/unit.json")
    {
        using var stream = new MemoryStream();
        calibration.Save(stream);
        return new(path, Encoding.UTF8.GetString(stream.ToArray()));
    }

    public override SourceText? GetText(CancellationToken cancellationToken = default) => text is null ? null : SourceText.From(text);
}
