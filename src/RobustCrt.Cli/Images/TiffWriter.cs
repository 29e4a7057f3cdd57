using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace RobustCrt.Cli;

/// <summary>Writes one page of floats or doubles.</summary>
internal static class TiffWriter
{
    public static void Write<T>(Stream file, T[] values, int width)
        where T : unmanaged
    {
        // LibTiff seeks, and closes what it is given.
        using var memory = new MemoryStream();
        using (Tiff tiff = Tiff.ClientOpen("", "w", memory, new TiffStream()))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, width);
            tiff.SetField(TiffTag.IMAGELENGTH, values.Length / width);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 1);
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * Marshal.SizeOf<T>());
            tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            for (int row = 0; row < values.Length / width; row++)
            {
                tiff.WriteScanline(MemoryMarshal.AsBytes(values.AsSpan(row * width, width)).ToArray(), row);
            }
        }

        file.Write(memory.ToArray());
    }
}
