namespace RobustCrt.Benchmarks.Baselines;

/// <summary>
/// The paper's two-stage algorithm as a library would write it: loops over arrays, with every gcd and
/// inverse computed in advance, 32-bit arithmetic and no allocation. It does not reduce its inputs.
/// </summary>
internal sealed class TextbookCrt
{
    private readonly Stage[] _groups;
    private readonly Stage _last;
    private readonly int[] _estimates;
    private readonly int[] _groupFolds;
    private readonly int[] _folds;

    public TextbookCrt(params int[][] groups)
    {
        _groups = [.. groups.Select(moduli => new Stage(moduli))];
        _last = new Stage([.. _groups.Select(group => group.Period)]);
        _estimates = new int[groups.Length];
        _groupFolds = new int[groups.Length];
        _folds = new int[groups.Max(group => group.Length)];
    }

    /// <param name="readings">Group by group.</param>
    public int Reconstruct(ReadOnlySpan<int> readings)
    {
        int total = 0;
        for (int j = 0, start = 0; j < _groups.Length; start += _groups[j++].Moduli.Length)
        {
            int count = _groups[j].Moduli.Length;
            int sum = _groups[j].Unfold(readings.Slice(start, count), _folds);
            _estimates[j] = Rounded(sum, count);
            total += sum;
        }

        _last.Unfold(_estimates, _groupFolds);
        for (int j = 0; j < _groups.Length; j++)
        {
            total += _groupFolds[j] * _groups[j].Period * _groups[j].Moduli.Length;
        }

        int value = Rounded(total, readings.Length);
        return value < 0 ? value + _last.Period
            : value >= _last.Period ? value - _last.Period
            : value;
    }

    private static int Rounded(int value, int divisor)
    {
        (int quotient, int remainder) = Math.DivRem(value + (divisor >> 1), divisor);
        return quotient + (remainder >> 31);
    }

    private static int Mod(int value, int modulus) => value % modulus is var rest ? rest + (modulus & (rest >> 31)) : 0;

    /// <summary>Steps 1 to 5 with Step 4*, the first modulus being the reference.</summary>
    private sealed class Stage
    {
        private readonly int[] _gcds;
        private readonly int[] _own;
        private readonly int[] _others;
        private readonly int[] _coefficients;
        private readonly int _product;

        public Stage(int[] moduli)
        {
            Moduli = moduli;
            _gcds = [.. moduli.Select(modulus => (int)System.Numerics.BigInteger.GreatestCommonDivisor(modulus, moduli[0]))];
            _own = [.. _gcds.Select(gcd => moduli[0] / gcd)];
            _others = [.. moduli.Zip(_gcds, (modulus, gcd) => modulus / gcd)];
            _product = _others.Aggregate((a, b) => a * b);
            Period = moduli[0] * _product;

            // Steps 3 and 4* merged into one coefficient, which saves a division for each modulus.
            _coefficients =
            [
                .. _others.Select(
                    (other, i) =>
                        _product / other * Enumerable.Range(0, other).First(x => x * (_product / other) * _own[i] % other == 1 % other)
                ),
            ];
        }

        public int[] Moduli { get; }

        public int Period { get; }

        /// <summary>Finds the folding numbers, and returns the sum of the unfolded readings.</summary>
        public int Unfold(ReadOnlySpan<int> readings, int[] folds)
        {
            int first = 0;
            for (int i = 1; i < readings.Length; i++)
            {
                folds[i] = Rounded(readings[i] - readings[0], _gcds[i]);
                first += folds[i] * _coefficients[i];
            }

            folds[0] = first = Mod(first, _product);
            int sum = first * Moduli[0] + readings[0];
            for (int i = 1; i < readings.Length; i++)
            {
                folds[i] = (first * _own[i] - folds[i]) / _others[i];
                sum += folds[i] * Moduli[i] + readings[i];
            }

            return sum;
        }
    }
}
