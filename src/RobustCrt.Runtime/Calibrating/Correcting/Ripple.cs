using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Calibrating;

/// <summary>A sum of harmonics of an angle θ, in the form P(cos θ) + sin θ Q(cos θ), which needs only one sine and one cosine.</summary>
internal unsafe struct Ripple
{
    public const int Powers = Terms.MostHarmonics + 1;

    /// <summary>The coefficients of P and then those of Q, each from the constant up.</summary>
    private fixed double _coefficients[2 * Powers];

    /// <summary>It uses Chebyshev's polynomials: cos hθ = T(h), and sin hθ = sin θ U(h − 1). Each is 2 cos θ times the last, less the one before.</summary>
    public Ripple(double constant, IReadOnlyList<double> cosines, IReadOnlyList<double> sines)
    {
        Span<int> t = stackalloc int[Powers * Powers];
        Span<int> u = stackalloc int[Powers * Powers];
        t[0] = t[Powers + 1] = u[Powers] = 1;
        for (int at = 2 * Powers; at < t.Length; at++)
        {
            bool isConstant = at % Powers == 0;
            t[at] = (isConstant ? 0 : 2 * t[at - Powers - 1]) - t[at - 2 * Powers];
            u[at] = (isConstant ? 0 : 2 * u[at - Powers - 1]) - u[at - 2 * Powers];
        }

        Harmonics = cosines.Count;
        for (int power = 0; power < Powers; power++)
        {
            _coefficients[power] = power == 0 ? constant : 0;
            _coefficients[Powers + power] = 0;
            for (int h = 1; h <= Harmonics; h++)
            {
                _coefficients[power] += cosines[h - 1] * t[h * Powers + power];
                _coefficients[Powers + power] += sines[h - 1] * u[h * Powers + power];
            }
        }
    }

    public int Harmonics { get; }

    /// <summary>Evaluates the coefficients that <see cref="CopyTo"/> gave, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> At<T>(T* coefficients, int harmonics, Pack<T> sine, Pack<T> cosine)
        where T : unmanaged
    {
        Pack<T> even = Pack.Create(coefficients[harmonics]);
        Pack<T> odd = Pack<T>.Zero;
        for (T* term = coefficients + harmonics - 1; term >= coefficients; term--)
        {
            even = Pack.MultiplyAddEstimate(even, cosine, Pack.Create(term[0]));
            odd = Pack.MultiplyAddEstimate(odd, cosine, Pack.Create(term[Powers]));
        }

        return Pack.MultiplyAddEstimate(sine, odd, even);
    }

    public void CopyTo<T>(T* coefficients)
        where T : unmanaged
    {
        for (int k = 0; k < 2 * Powers; k++)
        {
            coefficients[k] = Scalars.FromDouble<T>(_coefficients[k]);
        }
    }
}
