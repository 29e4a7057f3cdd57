#if NET
using System.Text.Json.Serialization;
#endif

namespace RobustCrt;

/// <summary>What a <see cref="FringeDecoder"/> found in one scan.</summary>
#if NET
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
#endif
public sealed class FringeReport
{
    internal FringeReport(
        double sigma,
        bool noiseFollowsAmplitude,
        double suggestedMinAmplitude,
        int masked,
        int saturated,
        int moved,
        JumpCheck jumps
    )
    {
        Sigma = sigma;
        NoiseFollowsAmplitude = noiseFollowsAmplitude;
        SuggestedMinAmplitude = suggestedMinAmplitude;
        Masked = masked;
        Saturated = saturated;
        Moved = moved;
        Jumps = jumps;
    }

    /// <summary>The Sigma that was used, at a pixel of the usual amplitude. Unless the decoder has one, it is estimated from the misfits.</summary>
    public double Sigma { get; }

    /// <summary>Whether dim pixels were taken to be noisier, which they are where the misfits bear that out.</summary>
    public bool NoiseFollowsAmplitude { get; }

    /// <summary>A MinAmplitude that would mask an unlit background, or 0 if none was seen. The other figures of the noise and the jumps leave that background out.</summary>
    public double SuggestedMinAmplitude { get; }

    /// <summary>The number of pixels whose value is NaN.</summary>
    public int Masked { get; }

    /// <summary>The number of pixels that are saturated in some step, which bends their phases. They are not masked.</summary>
    public int Saturated { get; }

    /// <summary>The number of pixels whose neighbours overruled their own readings.</summary>
    public int Moved { get; }

    /// <summary>The share of the pixels whose values jump where their readings change smoothly, on a sample of lines. From 0.2 on, the set-up is probably wrong.</summary>
    /// <remarks>It is NaN if too few pixels are close to their neighbours in every reading.</remarks>
    public double JumpShare => Jumps.JumpShare;

    /// <summary>The check behind <see cref="JumpShare"/>, which also measures the ratio of the periods and says what is wrong.</summary>
    public JumpCheck Jumps { get; }

    /// <summary>The main figures, for a log.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"Sigma = {Sigma:G3}, Masked = {Masked}, Saturated = {Saturated}, Moved = {Moved}, JumpShare = {JumpShare:G3}"
        );
}
