using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;

namespace RobustCrt.Cli;

/// <summary>Reads the pages of a TIFF through LibTiff, which keeps floats as they are.</summary>
internal sealed partial class TiffReader(Tiff tiff, Stream file)
{
    static TiffReader() => Tiff.SetErrorHandler(new Silent());

    private int Width => Field(TiffTag.IMAGEWIDTH);

    private int Height => Field(TiffTag.IMAGELENGTH);

    private int Size => Field(TiffTag.BITSPERSAMPLE) / 8;

    private int Samples => Field(TiffTag.SAMPLESPERPIXEL);

    private bool HasSeparatePlanes => (PlanarConfig)Field(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE;

    private Compression Compression => (Compression)Field(TiffTag.COMPRESSION);

    /// <param name="file">The file, whose owner closes it.</param>
    /// <param name="head">Its first bytes.</param>
    /// <param name="wanted">The images that it should hold, which decides whether separate planes are colours or images.</param>
    public static Planes Read(Stream file, byte[] head, int wanted)
    {
        if (head.StartsWith("MM\0+"u8))
        {
            throw Unsupported("is a BigTIFF in big-endian byte order", "save it as an ordinary TIFF, or in little-endian order");
        }

        return new TiffReader(Tiff.ClientOpen("", "r", file, new TiffStream()) ?? throw new EndOfStreamException(), file).Stack(wanted);
    }

    private static InvalidDataException Unsupported(string feature, string cure) => new($"{feature}, which is not supported; {cure}");

    private int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private Planes Stack(int wanted)
    {
        string? note = Compression is Compression.JPEG or Compression.OJPEG ? Planes.Lossy : null;
        Match imageJ = ImageJCount().Match(tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "");
        if (imageJ.Success && tiff.LastDirectory() && Compression == Compression.NONE && Samples == 1)
        {
            return new(int.Parse(imageJ.Groups[1].ValueSpan, provider: null), Following, note);
        }

        // Thumbnails and transparency masks are pages too, but no images of the stack.
        List<short> pages = [];
        for (short page = 0; page == 0 || !tiff.LastDirectory(); page++)
        {
            if (page > 0 && (page == short.MaxValue || !tiff.ReadDirectory()))
            {
                throw new EndOfStreamException();
            }

            if (((FileType)Field(TiffTag.SUBFILETYPE) & (FileType.REDUCEDIMAGE | FileType.MASK)) == 0)
            {
                pages.Add(page);
            }
        }

        // A level of a pyramid that was saved alone is still marked as reduced.
        pages = pages.Count > 0 ? pages : [0];
        if (wanted > 1 && pages is [short only] && tiff.SetDirectory(only) && Samples > 1)
        {
            // tifffile writes a stack of three or four images as the separate planes of one colour image.
            return HasSeparatePlanes
                ? new(Samples, plane => Page(plane), note)
                : new(1, _ => Page(), $"has {Samples} samples for each pixel, which count as one image");
        }

        return new(pages.Count, index => tiff.SetDirectory(pages[index]) ? Page() : throw new EndOfStreamException(), note);
    }

    /// <summary>ImageJ may describe only its first image. The others follow that one in the file, with no gaps.</summary>
    private Raster Following(int index)
    {
        char kind = RequireSupported();
        byte[] bytes = new byte[Raster.Bytes(Width, Height, 1, Size)];
        file.Position = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[0] + (long)index * bytes.Length;
        file.ReadExactly(bytes);
        if (tiff.IsByteSwapped())
        {
            Raster.SwapBytes(bytes, Size);
        }

        return Raster.Of(Width, Height, 1, kind, Size, bytes);
    }

    /// <summary>Returns the kind of the page's numbers, as NumPy names it.</summary>
    private char RequireSupported()
    {
        if (!tiff.IsCodecConfigured(Compression))
        {
            // The numbers of the newer schemes, which LibTiff.Net has no names for.
            string name = (int)Compression switch
            {
                34925 => "LZMA",
                34887 => "LERC",
                50000 => "Zstandard",
                50001 => "WebP",
                50002 or 52546 => "JPEG XL",
                _ => $"{Compression}",
            };
            throw Unsupported($"has {name} compression", "save it with LZW, Deflate or no compression");
        }

        string? colours = (Photometric)Field(TiffTag.PHOTOMETRIC) switch
        {
            Photometric.MINISBLACK or Photometric.RGB => null,
            Photometric.MINISWHITE => "white as zero",
            Photometric.PALETTE => "a palette",
            Photometric.SEPARATED => "CMYK colours",
            var other => $"{other} colours",
        };
        if (colours is not null)
        {
            throw Unsupported($"has {colours}", "save it as grey with black as zero, or as RGB");
        }

        if (Field(TiffTag.BITSPERSAMPLE) is not (8 or 16 or 32 or 64) and var bits)
        {
            throw Unsupported($"has {bits}-bit samples", "save it with 8, 16, 32 or 64 bits");
        }

        return (SampleFormat)Field(TiffTag.SAMPLEFORMAT) switch
        {
            SampleFormat.UINT or SampleFormat.VOID => 'u',
            SampleFormat.INT => 'i',
            SampleFormat.IEEEFP => 'f',
            _ => throw Unsupported("has complex samples", "save their phases as floats"),
        };
    }

    /// <param name="onlyPlane">One of the page's separate planes, to read as an image by itself.</param>
    private Raster Page(int? onlyPlane = null)
    {
        char kind = RequireSupported();
        (int width, int height, int size) = (Width, Height, Size);

        // Any further samples are alpha, or have a meaning of their own.
        bool isColour = onlyPlane is null && (Photometric)Field(TiffTag.PHOTOMETRIC) == Photometric.RGB;
        int channels = Math.Min(Samples, isColour ? Raster.Colours : 1);
        int planes = HasSeparatePlanes ? channels : 1;
        int stored = HasSeparatePlanes ? 1 : Samples;
        byte[] bytes = new byte[Raster.Bytes(width, height, channels, size)];

        // A strip is a tile as wide as the image.
        int across = tiff.IsTiled() ? Field(TiffTag.TILEWIDTH) : width;
        int down = tiff.IsTiled() ? Field(TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), (uint)height);
        byte[] tile = new byte[Raster.Bytes(across, down, stored, size)];
        (int storedCell, int keptCell) = (stored * size, channels / planes * size);
        void Copy(int index, int plane, int top, int left)
        {
            (int rows, int columns) = (Math.Min(down, height - top), Math.Min(across, width - left));
            int read = tiff.IsTiled()
                ? tiff.ReadEncodedTile(index, tile, 0, tile.Length)
                : tiff.ReadEncodedStrip(index, tile, 0, tile.Length);
            if (read < rows * across * storedCell)
            {
                throw new EndOfStreamException();
            }

            int run = planes == 1 && storedCell == keptCell ? columns : 1;
            for (int k = 0; k < rows * columns; k += run)
            {
                (int row, int column) = Math.DivRem(k, columns);
                int target = (((top + row) * width + left + column) * planes + plane) * keptCell;
                Array.Copy(tile, (row * across + column) * storedCell, bytes, target, run * keptCell);
            }
        }

        (int wide, int high) = ((width + across - 1) / across, (height + down - 1) / down);
        int firstTile = onlyPlane.GetValueOrDefault() * high * wide;
        for (int index = 0; index < planes * high * wide; index++)
        {
            Copy(firstTile + index, index / wide / high, index / wide % high * down, index % wide * across);
        }

        return Raster.Of(width, height, channels, kind, size, bytes);
    }

    [GeneratedRegex(@"^ImageJ=(?s:.*?)\nimages=([1-9][0-9]{0,8})\n")]
    private static partial Regex ImageJCount();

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
