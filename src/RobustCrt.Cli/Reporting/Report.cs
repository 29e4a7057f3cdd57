using System.Text;
using RobustCrt.Declarations;
using RobustCrt.Plans;
using static System.Net.WebUtility;

namespace RobustCrt.Cli;

/// <summary>One self-contained page about a log, with no script.</summary>
internal static class Report
{
    /// <summary>More would only darken the charts.</summary>
    private const int MostDots = 3000;

    /// <summary>The axes of misfits reach this many bounds.</summary>
    private const double Reach = 1.5;

    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em }
        main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 1em 2em }
        figure { margin: 0 } figcaption { font-weight: 600; overflow-wrap: anywhere }
        pre { background: #f2f4f7; padding: .6em; white-space: pre-wrap }
        .finding { border-left: 4px solid #b42318; padding-left: .7em }
        text { font-size: 12px; text-anchor: middle; fill: #475467 } .end { text-anchor: end }
        .grid { stroke: #e4e7ec } .dots { stroke-width: 2.5; stroke-linecap: round; opacity: .6 } .line { fill: none; stroke-width: 2 }
        .before { stroke: #e69f00; color: #a36f00 } .after { stroke: #0072b2; color: #0072b2 }
        .chosen { stroke: #009e73; color: #00785a } .off { text-anchor: end; font-weight: 600 }
        table { border-collapse: collapse; margin: 1em 0 } th, td { padding: .2em .8em; border-bottom: 1px solid #e4e7ec; text-align: right }
        h1, td { overflow-wrap: anywhere } img { width: 100%; image-rendering: pixelated; outline: 1px solid #e4e7ec }
        .bound { stroke: #1c2430; stroke-width: 1; stroke-dasharray: 5 4 }
        """;

    /// <param name="file">Where it goes.</param>
    /// <param name="device">The declaration, and any corrections.</param>
    /// <param name="sample">The log.</param>
    /// <param name="findings">What to say first.</param>
    /// <param name="pictures">For a frame: captions and PNG files, which take the place of the chart of values.</param>
    public static void Write(
        OutputFile file,
        Device device,
        LogSample sample,
        IEnumerable<string> findings,
        params (string Caption, byte[] Png)[] pictures
    )
    {
        (Plan plan, Calibration? calibration) = device;
        SampledRow[] rows = [.. sample.Rows];
        new Random(1).Shuffle(rows);
        var raw = new Survey(new Device(plan), rows);
        Series[] series = calibration is null
            ? [new("after", "As read", raw)]
            : [new("before", "Before calibration", raw), new("after", "After calibration", new Survey(device, rows))];
        IEnumerable<string> figures =
        [
            .. pictures.Length > 0
                ? pictures.Select(Figure)
                : [Values(series, RealChannel.Of(plan.Scheme).Min(channel => channel.Period)).ToHtml()],
            Residuals(series).ToHtml(),
            .. sample.Names.Select((name, i) => Misfits(plan, name, i, series).ToHtml()),
        ];
        string chance = Survey.OfNoise(plan).Shares.Describe(plan, "0%");
        IEnumerable<string> legend = series.Select(each =>
            $"<b class='{each.Style}'>● {each.Name}: {each.Survey.Shares.Describe(plan)}</b>, where pure noise would get {chance}.<br>"
        );
        string page = $"""
            <!doctype html>
            <html lang='en'><meta charset='utf-8'><meta name='viewport' content='width=device-width'>
            <title>RobustCrt report on {HtmlEncode(sample.Name)}</title>
            <style>{Style}</style>
            <h1>How the readings of {HtmlEncode(sample.Name)} fit</h1>
            <pre>{HtmlEncode(AttributeText.Of(plan.Declaration))}</pre>
            {string.Concat(findings.Select(finding => $"<p class='finding'>{HtmlEncode(finding)}</p>"))}
            {(calibration is null ? "" : Table(CorrectionTable.Of(calibration, sample.Names)))}
            <p>{string.Join(' ', legend)} These are shares of {rows.Length} decoded rows, each taken alone. Dashed lines are the bound.</p>
            <main>{string.Join('\n', figures)}</main>
            </html>

            """;
        file.Stream.Write(Encoding.UTF8.GetBytes(page));
        file.Commit();
    }

    private static string Table(string[][] rows)
    {
        static string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{HtmlEncode(cell)}</{tag}>"))}</tr>";

        return $"<table>{string.Concat(rows.Select((cells, k) => Row(cells, k == 0 ? "th" : "td")))}</table>";
    }

    private static string Figure((string Caption, byte[] Png) picture) =>
        $"<figure><figcaption>{HtmlEncode(picture.Caption)}</figcaption><img alt='' src='data:image/png;base64,{Convert.ToBase64String(picture.Png)}'></figure>";

    /// <summary>Where a tracker, a guess or the neighbours have moved any value, their values are drawn over the others.</summary>
    private static Chart Values(Series[] series, double shortestPeriod)
    {
        Survey.Result[] results = series[^1].Survey.Results;
        bool isAided = results.Any(result => Math.Abs(result.Row.Value - result.Value) > shortestPeriod / 2);
        double[] values =
        [
            .. series.SelectMany(each => each.Survey.Results).Select(result => result.Value),
            .. results.Select(result => result.Row.Value),
        ];
        values = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        long last = results.Select(result => result.Row.Index).DefaultIfEmpty().Max();
        string title = isAided ? "The value by row: as written in green, over each row's own" : "The value by row";
        Chart chart = Plotted(new Chart(title, "Row", "Value", (0, last), (values.Min(), values.Max())), series, result =>
            (result.Row.Index, result.Value)
        );
        return isAided
            ? chart.Dots("chosen", results.Take(MostDots).Select(result => ((double)result.Row.Index, result.Row.Value)))
            : chart;
    }

    private static Chart Residuals(Series[] series)
    {
        var chart = new Chart(
            "The misfits beside the bound",
            "Worst misfit of a row / bound",
            "Rows that fit as well, %",
            (0, Reach),
            (0, 100)
        );
        foreach ((string style, _, Survey survey) in series)
        {
            IEnumerable<double> residuals = survey
                .Results.Select(result => result.Residual)
                .Order()
                .TakeWhile(residual => residual <= Reach);
            chart.Line(style, residuals.Select((residual, k) => (residual, 100.0 * (k + 1) / survey.Results.Length)));
        }

        return chart.Line("bound", [(1, 0), (1, 100)]);
    }

    private static Chart Misfits(Plan plan, string name, int i, Series[] series)
    {
        double fullScale = Math.Abs(RealChannel.Of(plan.Scheme)[i].FullScale);
        double bound = plan.ReadingBounds.ElementAt(i).ToDouble();
        double Phase(double reading) => reading - fullScale * Math.Floor(reading / fullScale);

        var chart = new Chart(
            $"The misfit of {name} against its phase",
            "Reading",
            "Misfit, in the reading's unit",
            (0, fullScale),
            (-Reach * bound, Reach * bound)
        );
        return Plotted(chart, series, result => (Phase(result.Row.Readings[i]), result.Misfits[i]))
            .Line("bound", [(0, bound), (fullScale, bound)])
            .Line("bound", [(0, -bound), (fullScale, -bound)]);
    }

    private static Chart Plotted(Chart chart, Series[] series, Func<Survey.Result, (double, double)> point) =>
        series.Aggregate(chart, (drawn, each) => drawn.Dots(each.Style, each.Survey.Results.Take(MostDots).Select(point)));

    private sealed record Series(string Style, string Name, Survey Survey);
}
