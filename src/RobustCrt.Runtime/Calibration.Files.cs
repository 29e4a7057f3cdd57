#if NET
using RobustCrt.Calibrating;

namespace RobustCrt;

public sealed partial class Calibration
{
    /// <summary>Reads a calibration file of any version up to this one.</summary>
    /// <exception cref="CalibrationException">It is damaged, newer, or no calibration.</exception>
    public static Calibration Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Load(file);
    }

    /// <inheritdoc cref="Load(string)"/>
    public static Calibration Load(Stream stream) => CalibrationFile.Read(stream);

    /// <summary>Writes the file that Load and the tool read.</summary>
    /// <exception cref="CalibrationException">This is not whole. Nothing has been written.</exception>
    public void Save(string path) => File.WriteAllBytes(path, CalibrationFile.Bytes(this));

    /// <inheritdoc cref="Save(string)"/>
    public void Save(Stream stream) => stream.Write(CalibrationFile.Bytes(this));
}
#endif
