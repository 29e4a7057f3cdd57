using System;
using System.Globalization;
using System.Linq;
using System.Numerics;
using RobustCrt;

namespace Probe
{
    /// <summary>
    /// Decodes the same readings on any runtime, and hashes the answers for comparison. The first half
    /// are within the bound and are checked against their truth; the rest are noise, and not reduced.
    /// </summary>
    internal sealed class Digest
    {
        private const int Rows = 2003;

        private ulong _random = 1;
        private ulong _hash = 14695981039346656037;

        public static string Integers<TReading, TValue>(
            long[] moduli,
            BigInteger min,
            BigInteger max,
            long largestError,
            Func<TReading[], Reconstruction<TValue>> decode,
            Action<TReading[][], TValue[], ReconstructionStatus[]> many
        )
        {
            var digest = new Digest();
            BigInteger count = max - min + 1;
            BigInteger[] truths = Enumerable
                .Range(0, Rows)
                .Select(k => min + largestError + (BigInteger)digest.Next() * digest.Next() % (count - 2 * largestError))
                .ToArray();
            TReading[][] columns = moduli
                .Select(modulus =>
                    truths
                        .Select(
                            (truth, k) =>
                                (TReading)
                                    Convert.ChangeType(
                                        k < Rows / 2
                                            ? (long)((truth + digest.Next() % (2 * largestError + 1) - largestError) % modulus)
                                            : digest.Next() % (4 * modulus) - 2 * modulus,
                                        typeof(TReading),
                                        CultureInfo.InvariantCulture
                                    )
                        )
                        .ToArray()
                )
                .ToArray();
            var values = new TValue[Rows];
            var statuses = new ReconstructionStatus[Rows];
            many(columns, values, statuses);
            for (int k = 0; k < Rows; k++)
            {
                Reconstruction<TValue> result = decode(columns.Select(column => column[k]).ToArray());
                string text = Convert.ToString(result.Value, CultureInfo.InvariantCulture);
                Require(result.Value.Equals(values[k]) && result.Status == statuses[k], k);
                Require(
                    k >= Rows / 2
                        || (
                            result.Status == ReconstructionStatus.Ok
                            && BigInteger.Abs(BigInteger.Parse(text, CultureInfo.InvariantCulture) - truths[k]) <= largestError
                        ),
                    k
                );
                digest.Add(text + result.Status);
            }

            return digest.ToString();
        }

        /// <summary>Runtimes differ in whether they fuse multiplications, so values are compared to eight decimals.</summary>
        public static string Reals(
            double[] frequencies,
            double min,
            double max,
            double largestError,
            Func<double[], Reconstruction<double>> decode,
            Action<double[][], double[], ReconstructionStatus[]> many,
            Action<float[][], float[], ReconstructionStatus[]> manyFloats
        )
        {
            var digest = new Digest();
            double[] truths = Enumerable.Range(0, Rows).Select(k => min + (max - min) * digest.Share()).ToArray();
            double[][] columns = frequencies
                .Select(frequency =>
                    truths
                        .Select(
                            (truth, k) =>
                                k < Rows / 2
                                    ? (truth * frequency + largestError * (2 * digest.Share() - 1)) % 1
                                    : 3.5 * digest.Share() - 1.5
                        )
                        .ToArray()
                )
                .ToArray();
            double[] values = new double[Rows];
            float[] floats = new float[Rows];
            var statuses = new ReconstructionStatus[Rows];
            var floatStatuses = new ReconstructionStatus[Rows];
            many(columns, values, statuses);
            manyFloats(columns.Select(column => column.Select(phase => (float)phase).ToArray()).ToArray(), floats, floatStatuses);
            for (int k = 0; k < Rows; k++)
            {
                Reconstruction<double> result = decode(columns.Select(column => column[k]).ToArray());
                Require(result.Value == values[k] && result.Status == statuses[k], k);
                Require(
                    k >= Rows / 2
                        || (
                            result.Status == ReconstructionStatus.Ok
                            && Math.Abs(result.Value - truths[k]) <= largestError / frequencies.Min()
                        ),
                    k
                );
                Require(k >= Rows / 2 || (floatStatuses[k] == ReconstructionStatus.Ok && Math.Abs(floats[k] - result.Value) < 3e-7), k);
                digest.Add(((long)Math.Round(result.Value * 1e8)).ToString(CultureInfo.InvariantCulture) + result.Status);
            }

            return digest.ToString();
        }

        public override string ToString() => _hash.ToString("x16", CultureInfo.InvariantCulture);

        private static void Require(bool holds, int row)
        {
            if (!holds)
            {
                throw new InvalidOperationException(FormattableString.Invariant($"Row {row} is wrong."));
            }
        }

        private long Next()
        {
            _random = unchecked(_random * 6364136223846793005 + 1442695040888963407);
            return (long)(_random >> 16);
        }

        private double Share() => Next() / (double)(1L << 48);

        private void Add(string text) => _hash = text.Aggregate(_hash, (hash, letter) => unchecked((hash ^ letter) * 1099511628211));
    }
}
