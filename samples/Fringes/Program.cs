// Fringe projection. A projector casts 70, 64 and 59 fringes across its 1920 columns, and each camera
// pixel sees three wrapped phases. The column that lit a pixel, less the column that would have lit a
// flat wall, is proportional to height. The errors here pass the bound, so a calibration and the neighbours have to help.
//
//   Fringes [PICTURE.png]
//
// Beside the picture it writes a folder of the camera's images, for robustcrt unwrap.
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

float[] truth = [.. Enumerable.Range(0, Width * Height).Select(i => Wall(i) + Relief(i % Width, i / Width))];
byte[][] images = Camera.Take(truth);

// The projector's gamma bends the phases. A fit to the same images straightens them, and needs no known values.
Reconstructor<double, double> declared = Projector.Crt.CreateReconstructor();
FringeDecoder raw = Load(declared);
FringeDecoder calibrated = Load(declared.WithCalibration(raw.FitCalibration()));

float[] before = new float[truth.Length];
float[] after = new float[truth.Length];
raw.UseNeighbours = false;
raw.Decode(before);
FringeReport report = calibrated.Decode(after);

int Wrong(float[] columns) => columns.Zip(truth).Count(pixel => Math.Abs(pixel.First - pixel.Second) > Fringe / 2);
Console.WriteLine(
    $"Phase errors below {Projector.Crt.ErrorBound:0.00} rad are tolerated. After calibration, σ is {report.Sigma:0.000} rad."
);
Console.WriteLine(
    $"Of {truth.Length - report.Masked} lit pixels, {Wrong(before)} are wrong alone, and {Wrong(after)} with a calibration and their neighbours."
);

var picture = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
picture.AddPlots(2);
Draw(picture.GetPlot(0), $"Each pixel alone: {Wrong(before):N0} wrong", before);
Draw(picture.GetPlot(1), $"Calibrated, with neighbours: {Wrong(after):N0} wrong", after);
try
{
    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
    picture.SavePng(path, 1200, 480);
    Camera.Save(steps, images, Width);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

Console.WriteLine($"Wrote {path}, and nine images in {steps}");
return 0;

FringeDecoder Load(Reconstructor decoder)
{
    // A shadow has no fringes, so its amplitude is only that of the noise.
    var fringes = new FringeDecoder(decoder, Width, Height, Camera.Steps) { MinAmplitude = 20 };
    for (int k = 0; k < images.Length; k++)
    {
        fringes.SetImage(k, images[k]);
    }

    return fringes;
}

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

[Frequencies(70, 64, 59, Span = 1920, FullScale = 2 * Math.PI)]
internal static partial class Projector;
