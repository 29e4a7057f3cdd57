using SkiaSharp;

/// <summary>Three phase steps of each fringe, as 8-bit images, through a projector whose gamma is not corrected.</summary>
internal static class Camera
{
    private const double Gamma = 2.2;

    // In grey levels.
    private const double Ambient = 20,
        Brightest = 200,
        Noise = 4;

    private static readonly int[] Fringes = [70, 64, 59];

    /// <param name="folder">Where 0.png to 8.png go.</param>
    /// <param name="columns">The projector's column that lights each pixel, or NaN in a shadow.</param>
    /// <param name="width">The pixels in a row.</param>
    public static void Save(string folder, float[] columns, int width)
    {
        var random = new Random(1);
        Directory.CreateDirectory(folder);
        for (int image = 0; image < 3 * Fringes.Length; image++)
        {
            byte Pixel(float column)
            {
                double cast = 0.5 + 0.5 * Math.Cos(Math.Tau * (Fringes[image / 3] * column / 1920 + image % 3 / 3.0));
                double light = float.IsNaN(column) ? 0 : Brightest * Math.Pow(cast, Gamma);
                return (byte)(Ambient + light + Noise * (2 * random.NextDouble() - 1));
            }

            var layout = new SKImageInfo(width, columns.Length / width, SKColorType.Gray8);
            using SKImage taken = SKImage.FromPixelCopy(layout, Array.ConvertAll(columns, Pixel));
            using SKData png = taken.Encode();
            File.WriteAllBytes(Path.Combine(folder, $"{image}.png"), png.ToArray());
        }
    }
}
