using RobustCrt.Aids;
using RobustCrt.Calibrating;
using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt.Setups;

/// <summary>How well a decoder does on a log as it stands, with its offsets. This gives symptoms, and never a cause.</summary>
internal sealed class Health
{
    /// <summary>A share of Ok is like that of noise unless it is this much of the way from there to all.</summary>
    private const double ClearOfChance = 0.25;

    /// <summary>One misfit, or one share of bad rows, is clearly better than another if it is below this share of it.</summary>
    public const double Clearly = 0.5;

    /// <summary>Warn at a factor of two, less 10% for sampling error.</summary>
    private const double WrongSigma = 1.8;

    /// <summary>Enough to know a share to two points.</summary>
    private const int NoiseRows = 2000;

    private readonly Reconstructor _decoder;
    private readonly LogRow[] _rows;
    private readonly Reconstruction<double>[] _results;
    private readonly double _jumpShare;
    private readonly double _missedShare;

    /// <param name="decoder">The set-up.</param>
    /// <param name="rows">The log.</param>
    /// <param name="takesValues">Whether the rows' own values came from this decoder, and so count in place of those that it gives each row alone.</param>
    public Health(Reconstructor decoder, LogRow[] rows, bool takesValues = false)
    {
        _decoder = decoder;
        _rows = rows;
        _results = [.. rows.Select(row => decoder.DecodeCorrected(Corrected(row.Readings, decoder.Calibration)))];
        Values = [.. rows.Select((row, k) => takesValues && !double.IsNaN(row.Value) ? row.Value : _results[k].Value)];
        (Agreed, MedianResidual) = Summarize(_results);
        _jumpShare = JumpShare();
        _missedShare = MissedShare(decoder.Plan.Scheme);

        var random = new Random(1);
        RealChannel[] channels = RealChannel.Of(decoder.Plan.Scheme);
        Reconstruction<double> Noise(int _) =>
            decoder.DecodeCorrected([.. channels.Select(channel => channel.FullScale * random.NextDouble())]);
        (double chance, double chanceResidual) = Summarize(Enumerable.Range(0, NoiseRows).Select(Noise));

        // Where noise is nearly always Ok, the status says little, and the size of the misfits has to.
        IsLikeNoise =
            chance > Links.NearlyAll ? MedianResidual >= Clearly * chanceResidual : Agreed < chance + ClearOfChance * (1 - chance);
    }

    public double[] Values { get; }

    /// <summary>The share of the rows that are Ok or Recovered.</summary>
    public double Agreed { get; }

    public double MedianResidual { get; }

    public bool IsLikeNoise { get; }

    public bool IsSound => Agreed > Links.NearlyAll && !IsLikeNoise && !Jumps && !MissesKnown;

    /// <summary>What is wrong with the values, or null if nothing is plainly wrong.</summary>
    public string? Symptom =>
        Jumps ? JumpCheck.Describe(_jumpShare)
        : MissesKnown ? Invariant($"{100 * _missedShare:0}% of the known values are missed.")
        : !IsLikeNoise ? null
        : double.IsNaN(_jumpShare)
            ? "These readings agree about as well as pure noise would, so do not trust the values, even those that are Ok."
        : Agreed <= Links.NearlyAll ? "The values do not jump, but many readings are past their bound. Check one value against a known one."
        : null;

    public bool Jumps => _jumpShare >= Links.WarningShare;

    private bool MissesKnown => _missedShare >= Links.WarningShare;

    public static double[] Corrected(double[] readings, Calibration? calibration)
    {
        double[] copy = [.. readings];
        calibration?.CorrectInPlace(copy);
        return copy;
    }

    public bool IsClearlyBetterThan(Health other) =>
        MedianResidual < Clearly * other.MedianResidual || 1 - Agreed < Clearly * (1 - other.Agreed) || (IsSound && !other.IsSound);

    /// <summary>Null unless a Sigma is declared, and the misfits show another.</summary>
    public string? SigmaFault()
    {
        if (_decoder.Plan.Declaration.Sigma is not { } sigma)
        {
            return null;
        }

        // Past the bound, misfits hardly grow with the noise, so they cannot tell two such sizes apart.
        double seen = _decoder.EstimateSigma(_results.Select((result, k) => result.Residual / _rows[k].Noise));
        double ratio = Math.Min(seen, _decoder.ErrorBound) / Math.Min(sigma, _decoder.ErrorBound);
        string? harm =
            ratio > WrongSigma ? "With too small a Sigma, a tracker or the neighbours mend fewer wrong values."
            : ratio < 1 / WrongSigma ? "Too large a Sigma lets a tracker or the neighbours overrule good readings."
            : null;
        return harm is null ? null : Invariant($"The misfits suit a Sigma of {seen:G2}, and it is given as {sigma:G3}. {harm}");
    }

    private static (double Agreed, double MedianResidual) Summarize(IEnumerable<Reconstruction<double>> results)
    {
        Reconstruction<double>[] valid =
        [
            .. results
                .Where(result => result.Status != ReconstructionStatus.InvalidInput)
                .DefaultIfEmpty(new(0, ReconstructionStatus.Ok, 0)),
        ];
        double agreed = valid.Average(result => result.Status == ReconstructionStatus.Inconsistent ? 0 : 1);
        return (agreed, Matcher.Median(valid.Select(result => result.Residual)));
    }

    private double JumpShare()
    {
        var check = new JumpCheck(_decoder);
        for (int k = 0; k < _rows.Length; k++)
        {
            if (!_rows[k].Follows)
            {
                check.Break();
            }

            check.Add(_rows[k].Readings, Values[k]);
        }

        return check.JumpShare;
    }

    private double MissedShare(Scheme scheme)
    {
        double reach = scheme.ShortestPeriod.ToDouble() / 2;
        double circle = scheme.Period.GetValueOrDefault().ToDouble();
        IEnumerable<double> errors = _rows.Select((row, k) => Values[k] - row.Known).Where(RealChannel.IsFinite);
        bool isCircle = scheme.IsCircle;
        return errors
            .DefaultIfEmpty()
            .Average(error => Math.Abs(isCircle ? circle * RealChannel.Wrap(error / circle) : error) < reach ? 0 : 1);
    }
}
