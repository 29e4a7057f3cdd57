namespace RobustCrt.Tests.Support;

public static class Allocations
{
    /// <summary>The bytes that a hundred runs allocate on this thread, once earlier ones have made what is made only once.</summary>
    public static long Of(Action work, int warmUp = 1)
    {
        for (int run = 0; run < warmUp; run++)
        {
            work();
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int run = 0; run < 100; run++)
        {
            work();
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
