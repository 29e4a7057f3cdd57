using System;
using System.Runtime.InteropServices;

namespace Probe
{
    internal static class Program
    {
        private static void Main()
        {
            Console.Error.WriteLine(
                RuntimeInformation.FrameworkDescription + " on " + RuntimeInformation.ProcessArchitecture + ", " + Vectors()
            );
            foreach (string line in Declarations.Digests())
            {
                Console.WriteLine(line);
            }
        }

        private static string Vectors() =>
#if NET
            System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? "512-bit vectors"
            : System.Runtime.Intrinsics.Vector256.IsHardwareAccelerated ? "256-bit vectors"
            : System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated ? "128-bit vectors"
            :
#endif
            "no vectors";
    }
}
