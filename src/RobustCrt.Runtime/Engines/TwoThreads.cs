using System.Runtime.ExceptionServices;

namespace RobustCrt.Engines;

/// <summary>
/// Runs two halves of a job at once, and returns only when neither is running. The halves work through pointers that the caller
/// has pinned, and Parallel.Invoke would return early if the calling thread were interrupted.
/// </summary>
internal sealed class TwoThreads
{
    private readonly Action _second;
    private int _claims;
    private volatile bool _isDone;
    private ExceptionDispatchInfo? _failure;

    private TwoThreads(Action second) => _second = second;

    public static void Run(Action first, Action second)
    {
        var job = new TwoThreads(second);
        try
        {
            ThreadPool.QueueUserWorkItem(static state => ((TwoThreads)state!).RunUnlessClaimed(), job);
            first();
        }
        finally
        {
            // If the pool is busy, this thread does the second half too.
            job.RunUnlessClaimed();
            job.Wait();
        }

        job._failure?.Throw();
    }

    private void RunUnlessClaimed()
    {
        if (Interlocked.Increment(ref _claims) > 1)
        {
            return;
        }

        try
        {
            _second();
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        _isDone = true;
    }

    /// <summary>The halves are equal, so the wait is short. Yielding cannot be interrupted, so an interrupt stays pending for the caller.</summary>
    private void Wait()
    {
        while (!_isDone)
        {
            Thread.Yield();
        }
    }
}
