using System.Diagnostics;
using System.Runtime;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>
/// Times rivals in turn, round after round, so that a busy moment on a shared machine falls on all of them alike.
/// BenchmarkDotNet runs each case by itself, and would need an hour for a grid of some hundreds.
/// </summary>
internal static class Race
{
    private const int Rounds = 15;

    /// <summary>Longer than the JIT waits before it starts on its next tier.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromMilliseconds(400);

    /// <summary>Long enough for the caches to hold this rival's own frame.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(4);

    /// <summary>The median time of each, in seconds.</summary>
    public static double[] Run(params Action[] rivals)
    {
        // The JIT works on the other core, and the compiler that has just run keeps it busy for seconds.
        long compiled;
        do
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Array.ForEach(rivals, rival => Time(rival, WarmUp / rivals.Length));
        } while (JitInfo.GetCompiledMethodCount() > compiled);
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(rivals, rival => Time(rival, Turn)))];
        return [.. rivals.Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(Rounds / 2))];
    }

    private static double Time(Action rival, TimeSpan least)
    {
        rival();
        var clock = Stopwatch.StartNew();
        int runs = 0;
        for (; clock.Elapsed < least; runs++)
        {
            rival();
        }

        return clock.Elapsed.TotalSeconds / runs;
    }
}
