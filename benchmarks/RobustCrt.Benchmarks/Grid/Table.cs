using System.Globalization;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints ratios as Markdown, each row as soon as it is measured, and then the extremes of each column.</summary>
internal static class Table
{
    /// <summary>A cell that is NaN stays empty.</summary>
    public static void Print(string[] headings, IEnumerable<(string Name, double[] Cells)> rows)
    {
        Console.WriteLine($"| Declaration | {string.Join(" | ", headings)} |");
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", headings.Length + 1)) + "|");
        double[][] printed = [.. rows.Select(row => Print(row.Name, row.Cells))];
        double[][] columns = [.. headings.Select((_, i) => printed.Select(row => row[i]).Where(double.IsFinite).ToArray())];
        Print("Best", [.. columns.Select(column => column.DefaultIfEmpty(double.NaN).Min())]);
        Print("Worst", [.. columns.Select(column => column.DefaultIfEmpty(double.NaN).Max())]);
    }

    private static double[] Print(string name, double[] cells)
    {
        Console.WriteLine($"| {name} | {string.Join(" | ", cells.Select(Text))} |");
        return cells;
    }

    private static string Text(double cell) =>
        cell switch
        {
            < 2 => cell.ToString("0.00", CultureInfo.InvariantCulture),
            < 10 => cell.ToString("0.0", CultureInfo.InvariantCulture),
            double.NaN => "",
            _ => cell.ToString("0", CultureInfo.InvariantCulture),
        };
}
