namespace RobustCrt.Cli;

/// <summary>A calibration for people to read, in each reading's own unit.</summary>
internal static class CorrectionTable
{
    /// <summary>The headings, and then a row for each reading.</summary>
    public static string[][] Of(Calibration calibration, IReadOnlyList<string> names)
    {
        string[] Cells(ReadingCalibration reading, int i)
        {
            string Rms(IEnumerable<double> terms) =>
                $"{Math.Sqrt(terms.Sum(term => term * term) / 2) * Math.Abs(reading.FullScale):G3} RMS";

            return
            [
                names[i],
                reading.Direction > 0 ? "as declared" : "reversed",
                $"{reading.Offset * reading.FullScale:G5}",
                Rms(reading.Cosines.Concat(reading.Sines)),
                .. calibration.HasRunout ? [Rms(reading.RunoutCosines.Concat(reading.RunoutSines))] : Array.Empty<string>(),
                $"{calibration.Sigma * reading.Noise:G3} RMS",
            ];
        }

        string[] runout = calibration.HasRunout ? ["Runout"] : [];
        return
        [
            ["Column", "Direction", "Offset", "Ripple", .. runout, "Noise left"],
            .. calibration.Readings.Select(Cells),
        ];
    }
}
