using ScottPlot;

namespace Figures;

internal static class Chart
{
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.OpenSquare,
        MarkerShape.OpenCircle,
        MarkerShape.OpenTriangleUp,
        MarkerShape.Eks,
    ];

    /// <summary>Draws curves. On a logarithmic axis, points at zero are left out.</summary>
    public static void Save(
        string path,
        string title,
        string across,
        string up,
        bool logarithmic,
        double[] xs,
        params (string Name, double[] Ys)[] curves
    )
    {
        using var plot = new Plot();
        foreach ((int i, (string name, double[] ys)) in curves.Index())
        {
            IEnumerable<double> heights = logarithmic ? ys.Select(Math.Log10) : ys;
            Coordinates[] points = [.. xs.Zip(heights, (x, y) => new Coordinates(x, y)).Where(point => double.IsFinite(point.Y))];
            ScottPlot.Plottables.Scatter curve = plot.Add.Scatter(points);
            curve.LegendText = name;
            curve.MarkerShape = Markers[i];
            curve.MarkerSize = 9;
            curve.LineWidth = 1.5f;
        }

        if (logarithmic)
        {
            plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                IntegerTicksOnly = true,
                LabelFormatter = power => $"{Math.Pow(10, power):0.######}",
            };
        }

        plot.Title(title);
        plot.XLabel(across);
        plot.YLabel(up);
        plot.ShowLegend(Alignment.LowerRight);
        plot.SavePng(path, 760, 480);
    }
}
