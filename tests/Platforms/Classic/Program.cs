using System;
using RobustCrt;

namespace Classic
{
    [Moduli(180, 220, 486, 513)]
    internal static partial class Rangefinder { }

    internal static class Program
    {
        /// <summary>The readings are those of 123,456, with errors of 1, -1, 2 and 0.</summary>
        private static void Main()
        {
            int generated = Rangefinder.Decode(157, 35, 14, 336).Value;
            long planned = Rangefinder.Crt.CreateReconstructor().Reconstruct(157, 35, 14, 336);
            Console.WriteLine(generated + " " + planned);
        }
    }
}
