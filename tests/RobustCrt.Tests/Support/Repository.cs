namespace RobustCrt.Tests.Support;

public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Test vectors and measured data, which live beside the checkout and are not part of it.</summary>
    public static string Shared { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static string? SkipWithoutShared =>
        Directory.Exists(Shared) || Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : "The folder of shared vectors and data is not beside the checkout.";

    /// <summary>The rows of a measured set, by column name.</summary>
    public static List<Dictionary<string, string>> Measured(string set)
    {
        string[][] lines = [.. File.ReadLines(MeasuredPath(set)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static string MeasuredPath(string set) => Path.Combine(Shared, "data", set, "readings.csv");

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "global.json")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}

public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.SkipWithoutShared;
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.SkipWithoutShared;
}
