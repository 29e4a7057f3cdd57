using SkiaSharp;

/// <summary>Three phase steps of each fringe, as 8-bit images, through a projector whose gamma is not corrected.</summary>
internal static class Camera
{
    public const int Steps = 3;

    private const double Gamma = 2.2;

    // In grey levels.
    private const double Ambient = 20,
        Brightest = 200,
        Noise = 4;

    private static readonly int[] Fringes = [70, 64, 59];

    /// <summary>Takes the nine images of a scene.</summary>
    /// <param name="columns">The projector's column that lights each pixel, or NaN in a shadow.</param>
    public static byte[][] Take(float[] columns)
    {
        var random = new Random(1);
        byte Pixel(int image, float column)
        {
            double cast = 0.5 + 0.5 * Math.Cos(Math.Tau * (Fringes[image / Steps] * column / 1920 + (double)(image % Steps) / Steps));
            double light = float.IsNaN(column) ? 0 : Brightest * Math.Pow(cast, Gamma);
            return (byte)(Ambient + light + Noise * (2 * random.NextDouble() - 1));
        }

        return [.. Enumerable.Range(0, Steps * Fringes.Length).Select(image => Array.ConvertAll(columns, column => Pixel(image, column)))];
    }

    /// <summary>Writes the images to a folder, as 0.png to 8.png.</summary>
    public static void Save(string folder, byte[][] images, int width)
    {
        Directory.CreateDirectory(folder);
        foreach ((int index, byte[] pixels) in images.Index())
        {
            using SKImage taken = SKImage.FromPixelCopy(new SKImageInfo(width, pixels.Length / width, SKColorType.Gray8), pixels);
            using SKData png = taken.Encode();
            File.WriteAllBytes(Path.Combine(folder, $"{index}.png"), png.ToArray());
        }
    }
}
