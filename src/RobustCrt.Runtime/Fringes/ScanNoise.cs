using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>Estimates a scan's noise from some of its pixels: which are only background, how large the noise is, and how it follows the amplitude.</summary>
internal sealed unsafe class ScanNoise(Reconstructor decoder)
{
    /// <summary>These give Sigma to about 2%, and take little time beside the scan itself.</summary>
    private const int SamplePixels = 2000;

    /// <summary>Where most pixels are masked, up to this many are tried for each one that is wanted.</summary>
    private const int MostTries = 50;

    /// <summary>Below this share of the bound, Sigma changes no choice.</summary>
    private const double LeastOfBound = 0.01;

    /// <summary>In pure noise, three quarters of the pixels or more have a step of over a quarter turn to their neighbour. In a lit part, few have.</summary>
    private const double RoughStep = 0.25,
        RoughInDark = 0.5,
        RoughInLight = 0.25;

    /// <summary>A smaller share of dark pixels spoils no statistic.</summary>
    private const double LeastDarkShare = 0.02;

    /// <summary>The shares of the variance that may follow the amplitude. The rest is alike everywhere, as ripple is.</summary>
    private static readonly double[] Shares = [0, 0.1, 0.3, 0.6, 1];

    private readonly int[] _pixels = new int[SamplePixels];
    private readonly float[] _amplitudes = new float[SamplePixels];
    private readonly double[] _residuals = new double[SamplePixels];
    private readonly double[] _row = new double[decoder.Count];
    private int _count;
    private double _usual;
    private double _share;

    /// <summary>The amplitude below which the pixels are an unlit background, or 0 if there is none.</summary>
    public float DarkBelow { get; private set; }

    /// <summary>The declared Sigma, or else the estimated one, at a pixel of the usual amplitude.</summary>
    public double Sigma { get; private set; }

    public bool FollowsAmplitude => _share > 0;

    /// <summary>Draws the sample, and leaves any background out of it.</summary>
    public void Survey(ReadingMaps maps, bool hasPhases)
    {
        DarkBelow = 0;
        Draw(maps);
        DarkBelow = hasPhases ? FindBackground(maps) : 0;
        if (DarkBelow > 0)
        {
            Draw(maps);
        }
    }

    /// <summary>Estimates the noise from the sample's residuals.</summary>
    public void Estimate(ReadingMaps maps, bool hasPhases)
    {
        for (int k = 0; k < _count; k++)
        {
            maps.TryRead(_pixels[k], _row);
            _residuals[k] = decoder.DecodeCorrected(_row).Residual;
        }

        _usual = _count > 0 ? _amplitudes[_count / 2] : 0;
        _share = hasPhases && _count > 0 ? Shares.OrderBy(Cost).First() : 0;
        for (int k = 0; k < _count; k++)
        {
            _residuals[k] /= FactorAt(_amplitudes[k]);
        }

        Sigma = decoder.Plan.Declaration.Sigma ?? Math.Max(LeastOfBound * decoder.ErrorBound, decoder.Scatter.SigmaOf(_residuals, _count));
    }

    /// <summary>What Sigma is multiplied by at an amplitude.</summary>
    public double FactorAt(double amplitude) => FollowsAmplitude ? Factor(_share, amplitude) : 1;

    /// <summary>The same for every pixel.</summary>
    [MethodImpl(Pack.HotLoop)]
    public void FindFactors(float* amplitudes, float* factors, int count)
    {
        Pack<float> alike = Pack.Splat<float>(1 - _share);
        Pack<float> following = Pack.Splat<float>(_share * _usual * _usual);
        int k = 0;
        for (; Vector.IsHardwareAccelerated && k <= count - Pack<float>.Count; k += Pack<float>.Count)
        {
            Pack<float> amplitude = Pack.Load(amplitudes + k);
            Pack.SquareRoot(alike + following / (amplitude * amplitude)).Store(factors + k);
        }

        for (; k < count; k++)
        {
            factors[k] = (float)FactorAt(amplitudes[k]);
        }
    }

    private double Factor(double share, double amplitude) => Math.Sqrt(1 - share + share * _usual * _usual / (amplitude * amplitude));

    /// <summary>The negative log-likelihood of the residuals, if they fall off exponentially at the scale that fits them best.</summary>
    private double Cost(double share)
    {
        // Neighbours in the order of amplitude have nearly the same factor, so one serves a few.
        const int Alike = 8;
        (double scaled, double logs) = (0, 0);
        for (int first = 0; first < _count; first += Alike)
        {
            int end = Math.Min(_count, first + Alike);
            double factor = Factor(share, _amplitudes[(first + end) / 2]);
            logs += (end - first) * Math.Log(factor);
            for (int k = first; k < end; k++)
            {
                scaled += _residuals[k] / factor;
            }
        }

        return Math.Log(scaled / _count) + logs / _count;
    }

    /// <summary>Draws lit pixels that have all their readings, in the order of their amplitudes.</summary>
    private void Draw(ReadingMaps maps)
    {
        _count = 0;
        bool takesAll = maps.Length <= SamplePixels;
        for (int k = 0; k < (takesAll ? maps.Length : MostTries * SamplePixels) && _count < SamplePixels; k++)
        {
            int pixel = takesAll ? k : maps.Probe(k);
            if (maps.Amplitudes[pixel] >= DarkBelow && maps.TryRead(pixel, _row))
            {
                (_pixels[_count], _amplitudes[_count]) = (pixel, maps.Amplitudes[pixel]);
                _count++;
            }
        }

        Array.Sort(_amplitudes, _pixels, 0, _count);
    }

    /// <summary>Splits the sample at the amplitude that best parts rough pixels from smooth ones, if the dimmer part is noise and the brighter is not.</summary>
    private float FindBackground(ReadingMaps maps)
    {
        // If even the dimmest of the pixels are smooth, there is no background.
        int least = (int)(LeastDarkShare * _count) + 1;
        (int rough, int lead, int bestLead, int dark, int roughInDark) = (0, 0, 0, 0, 0);
        for (int k = 0; k < _count && (k < least || dark > 0); k++)
        {
            // In a dark part, a neighbour often has no amplitude at all, and then its step is NaN.
            bool isRough = !(maps.Step(_pixels[k], _pixels[k] + 1) < RoughStep);
            rough += isRough ? 1 : 0;
            lead += isRough ? 1 : -1;
            if (lead > bestLead)
            {
                (bestLead, dark, roughInDark) = (lead, k + 1, rough);
            }
        }

        int lit = _count - dark;
        if (dark < least || lit < least || roughInDark < RoughInDark * dark || rough - roughInDark > RoughInLight * lit)
        {
            return 0;
        }

        // The amplitudes of pure noise follow Rayleigh's distribution, in which one in 65,000 passes four times the median.
        const int MediansOfNoise = 4;
        return Math.Min(
            MediansOfNoise * _amplitudes[dark / 2],
            (float)Math.Sqrt(_amplitudes[dark - 1] * (double)_amplitudes[dark + lit / 2])
        );
    }
}
