using System.Text;
using RobustCrt.Calibrating;
using RobustCrt.Calibrations;

namespace RobustCrt;

public sealed partial class Calibration
{
    /// <summary>Reads a calibration file of any version up to this one.</summary>
    /// <exception cref="CalibrationException">The file is damaged, has a newer version, or is not a calibration.</exception>
    public static Calibration Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Load(file);
    }

    /// <inheritdoc cref="Load(string)"/>
    public static Calibration Load(Stream stream)
    {
        const int BufferSize = 4096;
        using var reader = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);
        char[] text = new char[CalibrationReader.Longest];
        return CalibrationReader.Read(new string(text, 0, reader.ReadBlock(text, 0, text.Length)));
    }

    /// <summary>Writes the file that Load and the tool read. If that fails, a file that was already there stays as it was.</summary>
    /// <exception cref="CalibrationException">This calibration is incomplete. Nothing has been written.</exception>
    /// <exception cref="IOException">The file cannot be written, for example because the disk is full.</exception>
    public void Save(string path) => SafeFile.Write(path, CalibrationWriter.Bytes(this));

    /// <summary>Writes the file that Load and the tool read.</summary>
    /// <exception cref="CalibrationException">This calibration is incomplete. Nothing has been written.</exception>
    public void Save(Stream stream)
    {
        byte[] bytes = CalibrationWriter.Bytes(this);
        stream.Write(bytes, 0, bytes.Length);
    }
}
