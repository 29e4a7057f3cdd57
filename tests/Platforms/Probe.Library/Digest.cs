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
        /// <summary>Odd, so that every vector width leaves a scalar tail.</summary>
        private const int Rows = 2003;

        private const int CheckedRows = Rows / 2;

        /// <summary>A few roundings of a float near 1.</summary>
        private const double FloatTolerance = 3e-7;

        // Knuth's 64-bit linear congruential generator, which is the same on every runtime.
        private const ulong Multiplier = 6364136223846793005;
        private const ulong Increment = 1442695040888963407;

        /// <summary>Its low bits have short cycles, so only this many of the high ones are used.</summary>
        private const int RandomBits = 48;

        // The 64-bit FNV-1a hash.
        private const ulong HashStart = 14695981039346656037;
        private const ulong HashPrime = 1099511628211;

        private ulong _random = 1;
        private ulong _hash = HashStart;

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

            // Truths keep an error away from each end, so that no answer wraps.
            BigInteger choices = max - min + 1 - 2 * largestError;
            BigInteger Truth() => min + largestError + (BigInteger)digest.Next() * digest.Next() % choices;
            BigInteger[] truths = Enumerable.Range(0, Rows).Select(k => Truth()).ToArray();

            long Reading(long modulus, int k)
            {
                if (k >= CheckedRows)
                {
                    return digest.Next() % (4 * modulus) - 2 * modulus;
                }

                long error = digest.Next() % (2 * largestError + 1) - largestError;
                return (long)((truths[k] + error) % modulus);
            }

            TReading Typed(long reading) => (TReading)Convert.ChangeType(reading, typeof(TReading), CultureInfo.InvariantCulture);
            TReading[] Column(long modulus) => Enumerable.Range(0, Rows).Select(k => Typed(Reading(modulus, k))).ToArray();

            TReading[][] columns = moduli.Select(Column).ToArray();
            TValue[] values = Batch(many, columns, out ReconstructionStatus[] statuses);
            for (int k = 0; k < Rows; k++)
            {
                Reconstruction<TValue> result = decode(columns.Select(column => column[k]).ToArray());
                string text = Convert.ToString(result.Value, CultureInfo.InvariantCulture);
                Require(result.Value.Equals(values[k]) && result.Status == statuses[k], k);
                if (k < CheckedRows)
                {
                    BigInteger miss = BigInteger.Abs(BigInteger.Parse(text, CultureInfo.InvariantCulture) - truths[k]);
                    Require(result.Status == ReconstructionStatus.Ok && miss <= largestError, k);
                }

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

            double Phase(double frequency, int k)
            {
                if (k >= CheckedRows)
                {
                    return 3.5 * digest.Share() - 1.5;
                }

                double error = largestError * (2 * digest.Share() - 1);
                return (truths[k] * frequency + error) % 1;
            }

            double[] Column(double frequency) => Enumerable.Range(0, Rows).Select(k => Phase(frequency, k)).ToArray();

            double[][] columns = frequencies.Select(Column).ToArray();
            float[][] floatColumns = columns.Select(column => Array.ConvertAll(column, phase => (float)phase)).ToArray();
            double[] values = Batch(many, columns, out ReconstructionStatus[] statuses);
            float[] floats = Batch(manyFloats, floatColumns, out ReconstructionStatus[] floatStatuses);
            for (int k = 0; k < Rows; k++)
            {
                Reconstruction<double> result = decode(columns.Select(column => column[k]).ToArray());
                Require(result.Value == values[k] && result.Status == statuses[k], k);
                if (k < CheckedRows)
                {
                    double miss = Math.Abs(result.Value - truths[k]);
                    Require(result.Status == ReconstructionStatus.Ok && miss <= largestError / frequencies.Min(), k);
                    Require(floatStatuses[k] == ReconstructionStatus.Ok && Math.Abs(floats[k] - result.Value) < FloatTolerance, k);
                }

                long eightDecimals = (long)Math.Round(result.Value * 1e8);
                digest.Add(eightDecimals.ToString(CultureInfo.InvariantCulture) + result.Status);
            }

            return digest.ToString();
        }

        /// <summary>With two spares: one reading is wild in the first half, and in the rest any may be missing.</summary>
        public static string Faults(
            double[] periods,
            double max,
            double bound,
            Func<double[], Reconstruction<double>> decode,
            Action<double[][], double[], ReconstructionStatus[]> many,
            Action<float[][], float[], ReconstructionStatus[]> manyFloats
        )
        {
            var digest = new Digest();
            double[] truths = Enumerable.Range(0, Rows).Select(k => max * digest.Share()).ToArray();

            float Reading(double period, int k)
            {
                double honest = (truths[k] + 0.9 * bound * (2 * digest.Share() - 1)) % period;
                if (k < CheckedRows)
                {
                    return (float)(period == periods[2] ? 100 * digest.Share() : honest);
                }

                return digest.Next() % 3 == 0 ? float.NaN : (float)honest;
            }

            float[][] floatColumns = periods
                .Select(period => Enumerable.Range(0, Rows).Select(k => Reading(period, k)).ToArray())
                .ToArray();
            double[][] columns = floatColumns.Select(column => Array.ConvertAll(column, reading => (double)reading)).ToArray();
            double[] values = Batch(many, columns, out ReconstructionStatus[] statuses);
            float[] floats = Batch(manyFloats, floatColumns, out ReconstructionStatus[] floatStatuses);
            for (int k = 0; k < Rows; k++)
            {
                double[] row = columns.Select(column => column[k]).ToArray();
                Reconstruction<double> result = decode(row);
                bool isLost = row.Count(double.IsNaN) > 2;
                bool IsRight(double value) => isLost ? double.IsNaN(value) : Math.Abs(value - truths[k]) < 2 * bound;

                Require(result.Value.Equals(values[k]) && result.Status == statuses[k], k);
                Require(IsRight(values[k]) && IsRight(floats[k]) && isLost == (floatStatuses[k] == ReconstructionStatus.InvalidInput), k);
                digest.Add(result.Ignored.ToString(CultureInfo.InvariantCulture) + result.Status);
            }

            return digest.ToString();
        }

        public override string ToString() => _hash.ToString("x16", CultureInfo.InvariantCulture);

        private static TValue[] Batch<TReading, TValue>(
            Action<TReading[][], TValue[], ReconstructionStatus[]> many,
            TReading[][] columns,
            out ReconstructionStatus[] statuses
        )
        {
            var values = new TValue[Rows];
            statuses = new ReconstructionStatus[Rows];
            many(columns, values, statuses);
            return values;
        }

        private static void Require(bool holds, int row)
        {
            if (!holds)
            {
                throw new InvalidOperationException(FormattableString.Invariant($"Row {row} is wrong."));
            }
        }

        private long Next()
        {
            _random = unchecked(_random * Multiplier + Increment);
            return (long)(_random >> (64 - RandomBits));
        }

        private double Share() => Next() / (double)(1L << RandomBits);

        private void Add(string text) => _hash = text.Aggregate(_hash, (hash, letter) => unchecked((hash ^ letter) * HashPrime));
    }
}
