using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace RobustCrt.Cli;

/// <summary>What became of a pixel, from the least remarkable to the most.</summary>
internal enum Fate : byte
{
    Masked,
    Sound,
    Doubtful,
    Moved,
}

/// <summary>Draws a decoded frame as PNG files.</summary>
internal sealed class Painter(float[] values, Fate[] fates, int width)
{
    /// <summary>A report's pictures are about this many pixels on their longer side.</summary>
    private const int ReportSide = 900;

    /// <summary>The scale leaves out this share of the values at each end, so that a few wrong ones do not take its colours.</summary>
    private const double Clipped = 0.002;

    /// <summary>The ends of the scale are taken from about this many pixels.</summary>
    private const int Probes = 20_000;

    /// <summary>Each is 3 dots by 5, with one octal digit for a row.</summary>
    private const string Letters = "0123456789.-+E";
    private static readonly string[] Glyphs = "75557 26227 71747 71717 55711 74717 74757 71111 75757 75717 00002 00700 02720 74747".Split(
        ' '
    );

    /// <summary>Even steps along viridis, which stays in order in grey and for the colour-blind.</summary>
    private static readonly Rgb24[] Ramp = [new(68, 1, 84), new(59, 82, 139), new(33, 145, 140), new(94, 201, 98), new(253, 231, 37)];
    private static readonly Rgb24[] FateColours = [new(120, 120, 120), new(245, 245, 245), new(0, 114, 178), new(213, 94, 0)];
    private static readonly Rgb24 White = new(255, 255, 255);

    private readonly int _height = values.Length / width;

    public static Fate FateOf(ReconstructionStatus alone, bool isMoved) =>
        alone switch
        {
            ReconstructionStatus.InvalidInput => Fate.Masked,
            _ when isMoved => Fate.Moved,
            ReconstructionStatus.Inconsistent => Fate.Doubtful,
            _ => Fate.Sound,
        };

    /// <summary>The values, with a scale below them. A masked pixel is grey.</summary>
    public byte[] Values(int stride = 1)
    {
        // The scale is this many dots high and wide at least: a bar, and a line of up to three numbers of 11 letters.
        const int ScaleHeight = 14;
        const int ScaleWidth = 150;

        float[] some =
        [
            .. values.Where((value, k) => k % (values.Length / Probes | 1) == 0 && float.IsFinite(value)).DefaultIfEmpty().Order(),
        ];
        (float low, float high) = (some[(int)(Clipped * some.Length)], some[^(1 + (int)(Clipped * some.Length))]);
        (int across, int down) = ((width + stride - 1) / stride, (_height + stride - 1) / stride);
        int dot = Math.Max(1, across / (2 * ScaleWidth));
        int whole = Math.Max(across, ScaleWidth);
        string[] labels = [$"{low:G5}", $"{(low + high) / 2:G5}", $"{high:G5}"];

        Rgb24 Pixel(int x, int y) =>
            y >= down ? Scale(x, (y - down) / dot)
            : x >= across ? White
            : values[(y * width + x) * stride] is var value && float.IsNaN(value) ? FateColours[(int)Fate.Masked]
            : Colour(high > low ? (value - low) / (high - low) : 0.5f);
        Rgb24 Scale(int x, int row) =>
            row is >= 2 and < 7 ? Colour((float)x / (whole - 1))
            : labels.Where((label, k) => IsInk(label, (x - k * (whole - 4 * label.Length * dot) / 2 + dot) / dot - 1, row - 8)).Any()
                ? default
            : White;

        return Png(whole, down + ScaleHeight * dot, Pixel);
    }

    public (string Caption, byte[] Png)[] ForReport()
    {
        int stride = (Math.Max(width, _height) + ReportSide - 1) / ReportSide;
        string Count(Fate fate) => $"{fates.Count(each => each == fate):N0}";

        // Each dot shows the most remarkable of its pixels, so that a single one is still seen.
        Rgb24 Worst(int x, int y)
        {
            Fate worst = Fate.Masked;
            for (int k = 0; k < stride * stride; k++)
            {
                Fate fate = fates[Math.Min(_height - 1, y * stride + k / stride) * width + Math.Min(width - 1, x * stride + k % stride)];
                worst = fate > worst ? fate : worst;
            }

            return FateColours[(int)worst];
        }

        string legend =
            $"Grey: {Count(Fate.Masked)} masked. Orange: {Count(Fate.Moved)} moved by their neighbours. Blue: {Count(Fate.Doubtful)} doubtful, past the bound but not moved";
        return [("The value", Values(stride)), (legend, Png((width + stride - 1) / stride, (_height + stride - 1) / stride, Worst))];
    }

    private static bool IsInk(string label, int column, int row) =>
        column >= 0
        && column < 4 * label.Length
        && row is >= 0 and < 5
        && Letters.IndexOf(label[column / 4], StringComparison.Ordinal) is >= 0 and var letter
        && ((Glyphs[letter][row] - '0') << (column % 4) & 4) != 0;

    private static Rgb24 Colour(float share)
    {
        float place = Math.Clamp(share, 0, 1) * (Ramp.Length - 1);
        int step = Math.Min((int)place, Ramp.Length - 2);
        byte Mix(byte from, byte to) => (byte)float.Lerp(from, to, place - step);

        (Rgb24 below, Rgb24 above) = (Ramp[step], Ramp[step + 1]);
        return new(Mix(below.R, above.R), Mix(below.G, above.G), Mix(below.B, above.B));
    }

    private static byte[] Png(int across, int down, Func<int, int, Rgb24> pixel)
    {
        using var image = new Image<Rgb24>(PictureFile.Formats, across, down);
        for (int k = 0; k < across * down; k++)
        {
            image[k % across, k / across] = pixel(k % across, k / across);
        }

        using var file = new MemoryStream();
        image.Save(file, new PngEncoder { ColorType = PngColorType.Rgb, FilterMethod = PngFilterMethod.Up });
        return file.ToArray();
    }
}
