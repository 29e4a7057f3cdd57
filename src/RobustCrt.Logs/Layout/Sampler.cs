using System.Diagnostics;

namespace RobustCrt.Logs;

/// <summary>Reads enough of a log to work out its layout, but does not keep a live one waiting.</summary>
internal static class Sampler
{
    /// <summary>Room for a long preamble and some hundreds of rows.</summary>
    private const int SampleBytes = 1 << 17;

    /// <summary>Long enough for a program that is merely writing a file to a pipe, and short enough to show a live row within a second.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    public static Layout Read(Window window, LogText text, LogOptions options)
    {
        var clock = Stopwatch.StartNew();
        while (!window.IsLast && window.Bytes.Length < SampleBytes)
        {
            TimeSpan left = Patience - clock.Elapsed;
            if (left > TimeSpan.Zero && window.Fill(left))
            {
                continue;
            }

            if (HasData(Dialect.Find(window, text, options), options))
            {
                break;
            }

            window.Fill(Timeout.InfiniteTimeSpan);
            clock.Restart();
        }

        Dialect dialect = Dialect.Find(window, text, options);
        if (dialect.Unclosed is { } unclosed && (window.IsLast || !HasData(dialect, options)))
        {
            throw unclosed;
        }

        return new Layout(dialect, options);
    }

    private static bool HasData(Dialect dialect, LogOptions options) =>
        dialect.Content.Any(row => row.Numbers >= options.Count || (options.AllowsKeys && row.Numbers > 0 && !row.IsSetting));
}
