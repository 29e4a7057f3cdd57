using System.Globalization;

namespace RobustCrt.Cli;

/// <summary>The value of --images, which is positions and ranges counted from 0, such as 1-11,0.</summary>
internal static class ImageList
{
    /// <summary>No stack of one scan is longer, and a range is spelt out in memory.</summary>
    private const int MostImages = 10_000;

    /// <summary>A range may fall, as 3-0 does.</summary>
    /// <exception cref="ArgumentException">The text is not such a list.</exception>
    public static int[] Parse(string text)
    {
        int Position(string digits) =>
            int.TryParse(digits, NumberStyles.None, null, out int position) && position < MostImages ? position : throw Refusal(text);
        IEnumerable<int> Range(int first, int last) =>
            Enumerable.Range(0, Math.Abs(last - first) + 1).Select(k => first + k * Math.Sign(last - first));
        IEnumerable<int> Item(string item) =>
            item.Split('-') is { Length: <= 2 } ends ? Range(Position(ends[0]), Position(ends[^1])) : throw Refusal(text);

        return [.. text.Split(',', StringSplitOptions.TrimEntries).SelectMany(Item).Take(MostImages)];
    }

    public static string Text(int[] positions) =>
        string.Join(
            ',',
            positions
                .Index()
                .Where(each => each.Index == 0 || each.Item != positions[each.Index - 1] + 1)
                .Select(start =>
                    (First: start.Item, Count: positions.Skip(start.Index).TakeWhile((position, k) => position == start.Item + k).Count())
                )
                .Select(run => run.Count > 1 ? $"{run.First}-{run.First + run.Count - 1}" : $"{run.First}")
        );

    private static ArgumentException Refusal(string text) =>
        new($"--images takes positions and ranges from 0 to {MostImages - 1}, with commas between them, such as 1-11,0; found '{text}'.");
}
