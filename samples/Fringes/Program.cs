// Fringe projection. A projector casts 70, 64 and 59 fringes across its 1920 columns, and each camera
// pixel sees three wrapped phases. The column that lit a pixel, less the column that would have lit a
// flat wall, is proportional to height. The noise here passes the bound, so the neighbours have to help.
//
//   Fringes [PICTURE.png]
//
// Beside the picture it writes a folder of the images that a camera would take of the scene, for robustcrt unwrap.
using RobustCrt;
using ScottPlot;

if (args is [['-', ..]] or [_, _, ..])
{
    Console.Error.WriteLine("Give the PNG file to write, or nothing.");
    return 1;
}

const int Width = 512;
const int Height = 424;
const float Fringe = 1920 / 70f;
string path = args.FirstOrDefault() ?? Path.Combine("artifacts", "fringes.png");

string steps = Path.Combine(Path.GetDirectoryName(path) ?? "", "steps");

var random = new Random(1);
float[] truth = [.. Enumerable.Range(0, Width * Height).Select(i => Wall(i) + Relief(i % Width, i / Width))];
double Noise() => Projector.Crt.Sigma * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
float[] Phases(int fringes) =>
    [.. truth.Select(column => (float)Math.IEEERemainder(Math.Tau * fringes * column / 1920 + Noise(), Math.Tau))];
(float[] fine, float[] middle, float[] coarse) = (Phases(70), Phases(64), Phases(59));

float[] alone = new float[truth.Length];
float[] together = new float[truth.Length];
Projector.ReconstructMany(fine, middle, coarse, alone);
Projector.ReconstructFrame(fine, middle, coarse, Width, together);

int Wrong(float[] columns) => columns.Zip(truth).Count(pixel => Math.Abs(pixel.First - pixel.Second) > Fringe / 2);
Console.WriteLine(
    $"Phase errors below {Projector.Crt.ErrorBound:0.00} rad are tolerated; this frame's have σ = {Projector.Crt.Sigma} rad."
);
Console.WriteLine(
    $"Of {truth.Count(float.IsFinite)} lit pixels, {Wrong(alone)} are wrong alone, and {Wrong(together)} with their neighbours."
);

var picture = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
picture.AddPlots(2);
Draw(picture.GetPlot(0), $"Each pixel alone: {Wrong(alone):N0} wrong", alone);
Draw(picture.GetPlot(1), $"With its neighbours: {Wrong(together):N0} wrong", together);
try
{
    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
    picture.SavePng(path, 1200, 480);
    Camera.Save(steps, truth, Width);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

Console.WriteLine($"Wrote {path}, and nine images in {steps}");
return 0;

static float Wall(int pixel) => 100 + 3f * (pixel % Width);

// A ball, and a box whose step is several fringes high and casts a shadow, where a camera has no phase.
static float Relief(int x, int y)
{
    if (y is >= 90 and < 330 && x is >= 320 and < 470)
    {
        return x < 450 ? 110 : float.NaN;
    }

    return 1.3f * MathF.Sqrt(Math.Max(0, 120 * 120 - (x - 160) * (x - 160) - (y - 212) * (y - 212)));
}

static void Draw(Plot plot, string title, float[] columns)
{
    double[,] image = new double[Height, Width];
    for (int i = 0; i < columns.Length; i++)
    {
        image[i / Width, i % Width] = columns[i] - Wall(i);
    }

    ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(image);
    map.ManualRange = new(-40, 180);
    plot.Add.ColorBar(map).Label = "Relief (projector columns)";
    plot.Title(title);
    plot.XLabel("Camera x (pixels)");
    plot.YLabel("Camera y (pixels)");
    plot.Axes.Margins(0, 0);
    plot.HideGrid();
}

[Frequencies(70, 64, 59, Span = 1920, FullScale = 2 * Math.PI, Sigma = 0.11)]
internal static partial class Projector;
