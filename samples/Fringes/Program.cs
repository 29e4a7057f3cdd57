// Fringe projection. A projector casts 70, 64 and 59 fringes across its 1920 columns, and each camera
// pixel sees three wrapped phases. The column that lit a pixel, less the column that would have lit a
// flat wall, is proportional to height.
//
//   Fringes [PICTURE.png]
using RobustCrt;
using ScottPlot;

if (args is [['-', ..]] or [_, _, ..])
{
    Console.Error.WriteLine("Give the PNG file to write, or nothing.");
    return 1;
}

const int Width = 512,
    Height = 424;
string path = args.FirstOrDefault() ?? Path.Combine("artifacts", "fringes.png");

var random = new Random(1);
float[] truth = [.. Enumerable.Range(0, Width * Height).Select(i => Wall(i) + Relief(i % Width, i / Width))];
float[] Phases(int fringes) =>
    [
        .. truth.Select(column =>
            (float)Math.IEEERemainder(2 * Math.PI * fringes * column / 1920 + 0.15 * (2 * random.NextDouble() - 1), 2 * Math.PI)
        ),
    ];
(float[] fine, float[] middle, float[] coarse) = (Phases(70), Phases(64), Phases(59));

float[] columns = new float[truth.Length];
var statuses = new ReconstructionStatus[truth.Length];
Projector.ReconstructMany(fine, middle, coarse, columns, statuses);

float[] misses = [.. columns.Zip(truth, (found, real) => Math.Abs(found - real)).Where(float.IsFinite)];
Console.WriteLine($"Phase errors below {Projector.Crt.ErrorBound:0.000} rad are tolerated; this frame has up to 0.150.");
Console.WriteLine(
    $"{string.Join(", ", statuses.CountBy(status => status).Select(count => $"{count.Value} {count.Key}"))}. The worst pixel is {misses.Max():0.00} columns off."
);

var picture = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
picture.AddPlots(2);
Draw(picture.GetPlot(0), "One of the three wrapped phases", i => fine[i]);
Draw(picture.GetPlot(1), "Unwrapped, less the wall", i => columns[i] - Wall(i));
try
{
    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
    picture.SavePng(path, 1200, 500);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

Console.WriteLine($"Wrote {path}");
return 0;

static float Wall(int pixel) => 100 + 3f * (pixel % Width);

// A ball, and a box whose step is several fringes high and casts a shadow, where a camera has no phase.
static float Relief(int x, int y) =>
    (x, y) switch
    {
        (>= 320 and < 450, >= 90 and < 330) => 110,
        (>= 450 and < 470, >= 90 and < 330) => float.NaN,
        _ => 1.3f * MathF.Sqrt(Math.Max(0, 120 * 120 - (x - 160) * (x - 160) - (y - 212) * (y - 212))),
    };

static void Draw(Plot plot, string title, Func<int, double> pixel)
{
    double[,] image = new double[Height, Width];
    for (int i = 0; i < Width * Height; i++)
    {
        image[i / Width, i % Width] = pixel(i);
    }

    plot.Add.ColorBar(plot.Add.Heatmap(image));
    plot.Title(title);
    plot.Axes.Margins(0, 0);
    plot.HideGrid();
}

[Frequencies(70, 64, 59, Span = 1920, FullScale = 2 * Math.PI)]
internal static partial class Projector;
