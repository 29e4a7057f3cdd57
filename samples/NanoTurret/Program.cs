// Firmware for .NET nanoFramework that finds a turret's position from two absolute encoders.
using System;
using System.Threading;
using RobustCrt;

namespace NanoTurret
{
    /// <summary>
    /// The counts of 12-bit encoders on pinions of 19 and 21 teeth, on a ring of 200 teeth. The value has 4096 counts to
    /// a tooth, so that everything stays an integer.
    /// </summary>
    [Moduli(Min = -100 * CountsPerTooth, Max = 100 * CountsPerTooth)]
    internal partial struct Encoders
    {
        public const int CountsPerTooth = 4096;

        [Modulus(19 * CountsPerTooth, FullScale = 4096)]
        public int Left;

        [Modulus(21 * CountsPerTooth, FullScale = 4096)]
        public int Right;
    }

    internal static class Program
    {
        private const int PauseInMilliseconds = 20;

        private static void Main()
        {
            for (int tooth = -90; tooth <= 90; tooth += 45)
            {
                Encoders encoders = Read(tooth);
                string position = encoders.TryReconstruct(out int counts) ? counts.ToString() : "unknown, because the encoders disagree";
                Console.WriteLine("At tooth " + tooth.ToString() + " the position is " + position + ".");
                Thread.Sleep(PauseInMilliseconds);
            }
        }

        /// <summary>Stands in for two encoders that are 30 counts off in opposite ways. On a board, read your SPI, I2C or ADC driver here.</summary>
        private static Encoders Read(int tooth)
        {
            Encoders exact = Encoders.Crt.Encode(tooth * Encoders.CountsPerTooth);
            return new Encoders { Left = (exact.Left + 30) & 4095, Right = (exact.Right - 30) & 4095 };
        }
    }
}
