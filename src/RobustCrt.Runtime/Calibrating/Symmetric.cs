namespace RobustCrt.Calibrating;

/// <summary>A small symmetric matrix, factored as L D Lᵀ. The runtime has no dependencies, so this is not a library's.</summary>
internal sealed class Symmetric
{
    /// <summary>L below the diagonal, and D on it.</summary>
    private readonly double[][] _factors;

    /// <param name="lower">The rows of the lower triangle.</param>
    /// <param name="shift">Added to the diagonal.</param>
    public Symmetric(double[][] lower, double shift)
    {
        _factors = [.. lower.Select(row => row.ToArray())];
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = _factors[i];
            row[i] += shift;
            for (int j = 0; j <= i; j++)
            {
                for (int k = 0; k < j; k++)
                {
                    row[j] -= row[k] * _factors[j][k] * _factors[k][k];
                }

                row[j] /= j < i ? _factors[j][j] : 1;
            }
        }
    }

    /// <summary>By Sylvester's law of inertia, as many as D has positive entries.</summary>
    public int PositiveEigenvalues => _factors.Where((row, i) => row[i] > 0).Count();

    public double[] Solve(double[] right)
    {
        double[] x = [.. right];
        for (int i = 0; i < x.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                x[i] -= _factors[i][k] * x[k];
            }
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= _factors[i][i];
            for (int k = i + 1; k < x.Length; k++)
            {
                x[i] -= _factors[k][i] * x[k];
            }
        }

        return x;
    }
}
