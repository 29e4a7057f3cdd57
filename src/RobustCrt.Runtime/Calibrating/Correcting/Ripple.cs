using System.Runtime.CompilerServices;
using RobustCrt.Declarations;
using RobustCrt.Engines;
using RobustCrt.Numbers;

namespace RobustCrt.Calibrating;

/// <summary>A sum of harmonics of an angle θ, in the form P(cos θ) + sin θ Q(cos θ), which needs only one sine and one cosine.</summary>
internal unsafe struct Ripple
{
    public const int Powers = Limits.RippleHarmonics + 1;

    /// <summary>The coefficients of P and then those of Q, each from the constant up.</summary>
    private fixed double _coefficients[2 * Powers];

    public Ripple(double constant, IReadOnlyList<double> cosines, IReadOnlyList<double> sines)
    {
        (double[] p, double[] q) = Chebyshev.Expand(cosines, sines);
        Harmonics = cosines.Count;
        for (int power = 0; power < Powers; power++)
        {
            _coefficients[power] = p.ElementAtOrDefault(power) + (power == 0 ? constant : 0);
            _coefficients[Powers + power] = q.ElementAtOrDefault(power);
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
