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
            Coordinates[] points =
            [
                .. xs.Zip(ys, (x, y) => new Coordinates(x, logarithmic ? Math.Log10(y) : y)).Where(point => double.IsFinite(point.Y)),
            ];
            ScottPlot.Plottables.Scatter curve = plot.Add.Scatter(points);
            (curve.LegendText, curve.MarkerShape, curve.MarkerSize, curve.LineWidth) = (name, Markers[i], 9, 1.5f);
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
