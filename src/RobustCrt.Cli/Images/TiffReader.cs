using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace RobustCrt.Cli;

/// <summary>TIFF through LibTiff, which keeps floats as they are.</summary>
internal static class TiffFile
{
    static TiffFile() => Tiff.SetErrorHandler(new Silent());

    public static Raster Read(Stream file)
    {
        using Tiff tiff = Tiff.ClientOpen("", "r", file, new TiffStream()) ?? throw new EndOfStreamException();
        int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

        (int width, int height) = (Field(TiffTag.IMAGEWIDTH), Field(TiffTag.IMAGELENGTH));
        (int channels, int bits) = (Field(TiffTag.SAMPLESPERPIXEL), Field(TiffTag.BITSPERSAMPLE));
        if ((Photometric)Field(TiffTag.PHOTOMETRIC) is not (Photometric.MINISBLACK or Photometric.RGB) || bits is not (8 or 16 or 32 or 64))
        {
            throw new InvalidDataException("is not a plain grey or RGB image of 8, 16, 32 or 64 bits");
        }

        if (!tiff.LastDirectory())
        {
            throw new InvalidDataException("has several pages; give each image a file of its own");
        }

        // A strip is a tile as wide as the image.
        int size = bits / 8;
        int length = Raster.Bytes(width, height, channels, size);
        int planes = (PlanarConfig)Field(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? channels : 1;
        int across = tiff.IsTiled() ? Field(TiffTag.TILEWIDTH) : width;
        int down = tiff.IsTiled() ? Field(TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), (uint)height);
        int cell = channels / planes * size;
        byte[] tile = new byte[Raster.Bytes(across, down, channels / planes, size)];
        byte[] bytes = new byte[length];
        void Copy(int index, int plane, int top, int left)
        {
            (int rows, int columns) = (Math.Min(down, height - top), Math.Min(across, width - left));
            int read = tiff.IsTiled()
                ? tiff.ReadEncodedTile(index, tile, 0, tile.Length)
                : tiff.ReadEncodedStrip(index, tile, 0, tile.Length);
            if (read < rows * across * cell)
            {
                throw new EndOfStreamException();
            }

            int run = planes == 1 ? columns : 1;
            for (int k = 0; k < rows * columns; k += run)
            {
                (int row, int column) = Math.DivRem(k, columns);
                int target = (((top + row) * width + left + column) * planes + plane) * cell;
                Array.Copy(tile, (row * across + column) * cell, bytes, target, run * cell);
            }
        }

        (int wide, int high) = ((width + across - 1) / across, (height + down - 1) / down);
        for (int index = 0; index < planes * high * wide; index++)
        {
            Copy(index, index / wide / high, index / wide % high * down, index % wide * across);
        }

        char kind = (SampleFormat)Field(TiffTag.SAMPLEFORMAT) switch
        {
            SampleFormat.UINT or SampleFormat.VOID => 'u',
            SampleFormat.INT => 'i',
            SampleFormat.IEEEFP => 'f',
            _ => 'c',
        };
        return Raster.Of(width, height, channels, kind, size, bytes);
    }

    public static void Write(Stream file, float[] values, int width)
    {
        // LibTiff seeks, and closes what it is given.
        using var memory = new MemoryStream();
        using (Tiff tiff = Tiff.ClientOpen("", "w", memory, new TiffStream()))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, width);
            tiff.SetField(TiffTag.IMAGELENGTH, values.Length / width);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 1);
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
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

    /// <summary>LibTiff would print every tag that it does not know. Its errors also show in what it returns.</summary>
    private sealed class Silent : TiffErrorHandler
    {
        /// <summary>LibTiff passes over a malformed tag with a warning that names it. Without one of these, the samples would be misread.</summary>
        private static readonly string[] SampleTags =
        [
            "BitsPerSample",
            "Compression",
            "FillOrder",
            "PlanarConfiguration",
            "Predictor",
            "SampleFormat",
            "SamplesPerPixel",
        ];

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (
                format.Contains("ignored", StringComparison.Ordinal)
                && args.OfType<string>().Intersect(SampleTags).FirstOrDefault() is { } tag
            )
            {
                throw new InvalidDataException($"has a malformed {tag} tag; save it again with another program");
            }
        }
    }
}
