namespace RobustCrt.Tests.Support;

public static class MadeUpCalibration
{
    /// <summary>For readings in turns, from 0 to a greatest value. Every reading has the same errors.</summary>
    public static Calibration Of(double[] periods, double max, double offset, double ripple = 0, double runout = 0, double fullScale = 1) =>
        new()
        {
            Version = 2,
            Max = max,
            Sigma = 0.002 * fullScale,
            Readings =
            [
                .. periods.Select(period => new ReadingCalibration
                {
                    Period = period,
                    FullScale = fullScale,
                    Direction = 1,
                    Offset = offset,
                    Cosines = ripple == 0 ? [] : [ripple, 0, -ripple / 2, 0, 0, ripple / 4],
                    Sines = ripple == 0 ? [] : [0, ripple, 0, ripple / 3, 0, -ripple / 5],
                    RunoutCosines = runout == 0 ? [] : [runout, runout / 2],
                    RunoutSines = runout == 0 ? [] : [-runout, runout / 3],
                }),
            ],
        };
}
