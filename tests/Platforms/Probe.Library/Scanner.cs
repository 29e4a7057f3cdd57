using System;
using System.IO;
using System.Linq;
using RobustCrt;

namespace Probe
{
    /// <summary>Calibrates and decodes made-up images of a tilted wall, whose second fringe is a fifth of a turn ahead.</summary>
    internal static partial class Scanner
    {
        private const int Width = 203;
        private const int Height = 24;
        private const int Steps = 4;

        private static readonly int[] Fringes = { 16, 15, 13 };

        /// <summary>Whether most pixels are wrong before the calibration, and how many are wrong after it.</summary>
        public static string Digest()
        {
            double[] truth = Enumerable.Range(0, Width * Height).Select(k => 10 + 4.8 * (k % Width) + 0.1 * (k / Width)).ToArray();
            int Wrong(FringeDecoder fringes)
            {
                float[] columns = new float[truth.Length];
                fringes.Decode(columns);
                return columns.Where((column, k) => !(Math.Abs(column - truth[k]) < 2)).Count();
            }

            Reconstructor<double, double> decoder = Projector.Crt.CreateReconstructor();
            FringeDecoder raw = Photograph(decoder, truth);
            var file = new MemoryStream();
            raw.FitCalibration(truth).Save(file);
            Calibration stored = Calibration.Load(new MemoryStream(file.ToArray()));
            string found = (Wrong(raw) > truth.Length / 2) + " " + Wrong(Photograph(decoder.WithCalibration(stored), truth));
            return found == "True 0" ? found : throw new InvalidOperationException("The scan gave " + found);
        }

        private static FringeDecoder Photograph(Reconstructor decoder, double[] truth)
        {
            var fringes = new FringeDecoder(decoder, Width, Height, Steps) { MinAmplitude = 5 };
            for (int image = 0; image < fringes.ImageCount; image++)
            {
                int reading = image / Steps;
                double shift = (double)(image % Steps) / Steps + (reading == 1 ? 0.2 : 0);
                double Brightness(double column) => 120 + 100 * Math.Cos(2 * Math.PI * (Fringes[reading] * column / 1000 + shift));
                fringes.SetImage(image, truth.Select((column, k) => (byte)(Brightness(column) + 2 * Math.Sin(k * k + image))).ToArray());
            }

            return fringes;
        }

        [Frequencies(16, 15, 13, Span = 1000)]
        private static partial class Projector { }
    }
}
