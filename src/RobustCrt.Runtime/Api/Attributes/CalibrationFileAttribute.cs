using System.Diagnostics;

namespace RobustCrt;

/// <summary>
/// Bakes one device's calibration into the generated code, so that every member takes its raw readings.
/// The project has to list the file in its AdditionalFiles.
/// </summary>
/// <param name="path">The end of the file's path, such as its name.</param>
[Conditional(ReconstructionAttribute.KeepSymbol)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class CalibrationFileAttribute(string path) : Attribute
{
    /// <summary>The end of the file's path.</summary>
    public string Path { get; } = path;
}
