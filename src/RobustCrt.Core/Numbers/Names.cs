using System.Globalization;

namespace RobustCrt.Numbers;

/// <summary>Words for locals, comments and messages.</summary>
internal static class Names
{
    public static string Indexed(string name, int index) => name + index.ToString(CultureInfo.InvariantCulture);

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List<T>(IEnumerable<T> items)
    {
        string[] all = [.. items.Select(item => FormattableString.Invariant($"{item}"))];
        return all.Length < 2 ? string.Concat(all) : string.Join(", ", all, 0, all.Length - 1) + " and " + all[all.Length - 1];
    }
}
