using System.Text;
using static System.Net.WebUtility;

namespace RobustCrt.Cli;

/// <summary>A scatter chart as inline SVG. A plotting library would bring native code several times the size of the tool.</summary>
internal sealed class Chart(string title, string across, string up, (double Low, double High) xs, (double Low, double High) ys)
{
    // The picture, and the frame within it that leaves room for the labels, in pixels.
    private const int Width = 520;
    private const int Height = 300;
    private const int Left = 70;
    private const int Right = Width - 22;
    private const int Top = 10;
    private const int Bottom = Height - 46;

    /// <summary>As many as fit without their labels touching.</summary>
    private const int MostTicks = 6;

    private readonly StringBuilder _marks = new();
    private int _above;
    private int _below;

    /// <summary>Points beyond the frame are drawn on its edge, and counted there.</summary>
    public Chart Dots(string style, IEnumerable<(double X, double Y)> points)
    {
        points = [.. points];
        _above += points.Count(point => point.Y > ys.High);
        _below += points.Count(point => point.Y < ys.Low);
        string path = string.Concat(
            points.Where(point => !double.IsNaN(point.X + point.Y)).Select(point => $"M{X(point.X):0.#} {Y(point.Y):0.#}h0")
        );
        return Add($"<path class='dots {style}' d='{path}'/>");
    }

    public Chart Line(string style, IEnumerable<(double X, double Y)> points)
    {
        string path = string.Join(' ', points.Select(point => $"{X(point.X):0.#},{Y(point.Y):0.#}"));
        return Add($"<polyline class='line {style}' points='{path}'/>");
    }

    public string ToHtml()
    {
        IEnumerable<string> xTicks = Ticks(xs)
            .Select(x => $"<path class='grid' d='M{X(x):0.#} {Top}V{Bottom}'/><text x='{X(x):0.#}' y='{Bottom + 17}'>{x:G6}</text>");
        IEnumerable<string> yTicks = Ticks(ys)
            .Select(y =>
                $"<path class='grid' d='M{Left} {Y(y):0.#}H{Right}'/><text class='end' x='{Left - 6}' y='{Y(y) + 4:0.#}'>{y:G6}</text>"
            );
        return $"""
            <figure><figcaption>{HtmlEncode(title)}</figcaption>
            <svg viewBox='0 0 {Width} {Height}' role='img' aria-label='{HtmlEncode(title)}'>
            {string.Concat(xTicks.Concat(yTicks))}
            {_marks}{OffChart(_above, "above", Top + 18)}{OffChart(_below, "below", Bottom - 9)}
            <text x='{(Left + Right) / 2}' y='{Height - 6}'>{HtmlEncode(across)}</text>
            <text transform='translate(13 {(Top + Bottom) / 2}) rotate(-90)'>{HtmlEncode(up)}</text>
            </svg></figure>
            """;
    }

    private static string OffChart(int count, string side, int y) =>
        count > 0 ? $"<text class='off' x='{Right - 4}' y='{y}'>{count} {side} the chart, drawn on its edge</text>" : "";

    private static double Share(double number, (double Low, double High) range) =>
        range.High > range.Low ? Math.Clamp((number - range.Low) / (range.High - range.Low), 0, 1) : 0.5;

    /// <summary>The multiples in a range of 1, 2 or 5 times a power of ten.</summary>
    private static IEnumerable<double> Ticks((double Low, double High) range)
    {
        double least = (range.High - range.Low) / MostTicks;
        if (!(least > 0))
        {
            return [range.Low];
        }

        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = new[] { power, 2 * power, 5 * power, 10 * power }.First(size => size >= least);
        double first = Math.Ceiling(range.Low / step);
        return Enumerable.Range(0, MostTicks + 1).Select(k => (first + k) * step).Where(tick => tick <= range.High);
    }

    private double X(double x) => double.Lerp(Left, Right, Share(x, xs));

    private double Y(double y) => double.Lerp(Bottom, Top, Share(y, ys));

    private Chart Add(string mark)
    {
        _marks.AppendLine(mark);
        return this;
    }
}
