using System;
using RobustCrt;

namespace Probe
{
    internal delegate long IntegerDecoder(long[] readings, Trial trial);

    internal delegate double RealDecoder(double[] readings, Trial trial);

    /// <summary>
    /// Decodes the same readings on any runtime, and prints how many values are right, with a hash of every answer.
    /// The first half of the rows are within the bound of a known truth. The rest are noise, and are not reduced.
    /// </summary>
    internal sealed class Trial
    {
        private const int Rows = 400;

        private const int CheckedRows = Rows / 2;

        // The minimal standard generator of Park and Miller, whose products fit a long.
        private const long Multiplier = 48271;
        private const long Prime = 2147483647;

        /// <summary>Runtimes differ in whether they fuse multiplications, so reals are compared to five decimals.</summary>
        private const double Decimals = 1e5;

        private long _random = 1;
        private long _hash;
        private int _right;

        public static void Integers(string name, long[] moduli, long min, long max, long largestError, IntegerDecoder decode)
        {
            var trial = new Trial();
            long[] readings = new long[moduli.Length];
            for (int row = 0; row < Rows; row++)
            {
                // Truths keep an error away from each end, so that no answer wraps.
                long truth = min + largestError + trial.Below(max - min - 2 * largestError);
                for (int i = 0; i < moduli.Length; i++)
                {
                    long error = trial.Below(2 * largestError + 1) - largestError;
                    readings[i] = row < CheckedRows ? (truth + error) % moduli[i] : trial.Below(4 * moduli[i]) - 2 * moduli[i];
                }

                long value = decode(readings, trial);
                trial.Mix(value);
                trial.Count(row, value >= truth - largestError && value <= truth + largestError);
            }

            trial.Print(name);
        }

        /// <summary>The readings are in turns, and the last frequency is the lowest.</summary>
        public static void Reals(string name, double[] frequencies, double min, double max, double largestError, RealDecoder decode)
        {
            var trial = new Trial();
            double[] readings = new double[frequencies.Length];
            double slack = largestError / frequencies[frequencies.Length - 1];
            for (int row = 0; row < Rows; row++)
            {
                double truth = min + slack + (max - min - 2 * slack) * trial.Share();
                for (int i = 0; i < frequencies.Length; i++)
                {
                    double error = largestError * (2 * trial.Share() - 1);
                    readings[i] = row < CheckedRows ? (truth * frequencies[i] + error) % 1 : 9 * trial.Share() - 4;
                }

                // The last rows have a reading that is not finite, and one that is far too large.
                readings[0] =
                    row == Rows - 1 ? double.NaN
                    : row == Rows - 2 ? double.NegativeInfinity
                    : row == Rows - 3 ? 1e300
                    : readings[0];

                double value = decode(readings, trial);
                trial.Mix(value);
                trial.Count(row, value >= truth - slack && value <= truth + slack);
            }

            trial.Print(name);
        }

        public void Add(ReconstructionStatus status, double residual, ReconstructionStatus foldStatus, long fold)
        {
            Mix((long)status);
            Mix(residual);
            Mix((long)foldStatus);
            Mix(fold);
        }

        public void Add(bool fits, long tried, long value)
        {
            Mix(fits ? 1 : 0);
            Mix(tried);
            Mix(value);
        }

        public void Add(bool fits, double tried, double value)
        {
            Mix(fits ? 1 : 0);
            Mix(tried);
            Mix(value);
        }

        private long Next() => _random = _random * Multiplier % Prime;

        private long Below(long limit) => (Next() * Prime + Next()) % limit;

        private double Share() => (double)Next() / Prime;

        private void Mix(long number) => _hash = (_hash * Multiplier + number % Prime) % Prime;

        /// <summary>The offset of a third keeps round numbers away from the edges at which the digits change.</summary>
        private void Mix(double number) => Mix(double.IsNaN(number) ? -1 : (long)(number * Decimals + 1.0 / 3));

        private void Count(int row, bool isRight) => _right += row < CheckedRows && isRight ? 1 : 0;

        private void Print(string name)
        {
            string verdict = _right == CheckedRows ? "all right" : "WRONG, only " + _right.ToString() + " right";
            Console.WriteLine(name + ": " + verdict + ", hash " + _hash.ToString());
        }
    }
}
