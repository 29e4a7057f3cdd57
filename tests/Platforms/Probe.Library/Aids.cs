using System;
using System.Linq;
using RobustCrt;

namespace Probe
{
    /// <summary>A calibration, a frame, guesses and a tracker on one made-up scan, whose second reading is a quarter turn ahead.</summary>
    internal static partial class Aids
    {
        private const int Width = 40;

        /// <summary>The wrong values of each, where every 23rd pixel is wrong alone.</summary>
        public static string Digest()
        {
            double[] truth = Enumerable.Range(0, Width * 30).Select(k => 0.02 + k / 1250.0).ToArray();
            double[] first = truth.Select((value, k) => 3 * value + (k % 23 == 11 ? 0.09 : 0.01 * Math.Sin(k * k))).ToArray();
            double[] second = truth.Select((value, k) => 4 * value - (k % 23 == 11 ? 0.09 : 0)).ToArray();
            int Wrong(double[] found) => found.Where((value, k) => !(Math.Abs(value - truth[k]) < 0.1)).Count();

            double[] raw = second.Select(turns => turns + 0.25).ToArray();
            Reconstructor<double, double> decoder = Scan.Crt.CreateReconstructor();
            decoder = decoder.WithCalibration(Calibration.Fit(decoder, new[] { first, raw }, truth));
            double[] calibrated = first.Select((turns, k) => decoder.Reconstruct(turns, raw[k])).ToArray();

            double[] frame = new double[truth.Length];
            Scan.ReconstructFrame(first, second, Width, frame);
            double[] near = new double[truth.Length];
            Scan.ReconstructManyNear(first, second, truth, 0.01, near);
            var tracker = new Scan.Crt.Tracker(0.001);
            double[] tracked = first.Select((turns, k) => tracker.Update(turns, second[k]).Value).ToArray();

            string counts = string.Join(" ", new[] { calibrated, frame, near, tracked }.Select(Wrong));
            return counts == "52 0 0 0" ? counts : throw new InvalidOperationException("The aids left these wrong: " + counts);
        }

        [Frequencies(3, 4, Sigma = 0.03)]
        private static partial class Scan { }
    }
}
