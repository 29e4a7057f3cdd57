namespace RobustCrt.Tests.Setups;

public class SetupCheckTests
{
    private static Reconstructor<double, double> Turret => Reconstructor.ForPeriods([19.0, 21], new() { Max = 200, FullScale = 4096 });

    [Fact]
    public void ALongRestAndALongLogHideNoSlip()
    {
        var random = new Random(1);
        var check = new SetupCheck(Turret);
        double[] readings = new double[2];
        for (int row = -200_000; row < 200_000; row++)
        {
            double teeth = 100 - 95 * Math.Cos(Math.Max(0, row) / 700.0);
            (readings[0], readings[1]) = (teeth / 19 % 1 * 4096 + 3 * random.Gaussian(), teeth / 23 % 1 * 4096 + 3 * random.Gaussian());
            check.Add(readings);
        }

        var cured = (Reconstructor<double, double>)Assert.Single(check.Finish()).Cures[0].Decoder;
        Assert.Equal(150, cured.Reconstruct(150.0 / 19 * 4096, 150.0 / 23 * 4096), 1e-9);
        Assert.InRange(check.Rows.Length, 1000, 40_000);
    }

    [Fact]
    public void CountersThatCountOnAndFewRowsDrawNothing()
    {
        double[][] Log(int rows, int teeth) =>
            [.. new[] { 19, teeth }.Select(each => Enumerable.Range(0, rows).Select(k => 4096.0 * k / 5 / each).ToArray())];
        Assert.Empty(SetupCheck.Run(Turret, Log(1000, 21)));
        Assert.Empty(SetupCheck.Run(Turret, Log(49, 23)));
        Assert.Equal(SetupFindingKind.Size, Assert.Single(SetupCheck.Run(Turret, Log(1000, 23))).Kind);
        Assert.Throws<ArgumentException>(() => SetupCheck.Run(Turret, [new double[3], new double[4]]));
    }

    [Fact]
    public void ACureForIntegersDecodesIntegersAndRefusesAFit()
    {
        var swapped = Reconstructor.ForModuli([21 * 4096, 19 * 4096], new() { Max = 800_000, FullScale = 4096 });
        long[][] columns =
        [
            .. new long[] { 19, 21 }.Select(teeth => Enumerable.Range(0, 800).Select(k => 1000 * k / teeth % 4096).ToArray()),
        ];
        SetupCure cure = Assert.Throws<CalibrationException>(() => Calibration.Fit(swapped, columns)).Finding.Cures[0];
        Assert.Equal((SetupFindingKind.Order, false), (cure.Kind, cure.NeedsCalibration));
        Assert.Equal(500_000, ((Reconstructor<long, long>)cure.Decoder).Reconstruct(columns[0][500], columns[1][500]), 21.0);
    }

    /// <summary>The order lists which true image stands in each place, so the cure is its inverse.</summary>
    [Theory]
    [InlineData(4, "0 1 2 3 4 5 6 7")]
    [InlineData(4, "7 0 1 2 3 4 5 6")]
    [InlineData(4, "1 2 3 4 5 6 7 0")]
    [InlineData(4, "0 2 1 3 4 6 5 7")]
    [InlineData(4, "0 4 1 5 2 6 3 7")]
    [InlineData(3, "0 1 2 3 4 5")]
    [InlineData(3, "5 0 1 2 3 4")]
    [InlineData(3, "0 3 1 4 2 5")]
    public void TheOrderOfAScansImagesIsFound(int steps, string order)
    {
        const int Width = 600,
            Height = 8;
        int[] placed = [.. order.Split(' ').Select(int.Parse)];
        double[] frequencies = [9, 11];
        var random = new Random(1);
        var fringes = new FringeDecoder(Reconstructor.ForFrequencies(frequencies), Width, Height, steps);
        foreach ((int place, int image) in placed.Index())
        {
            double Turns(int pixel) =>
                frequencies[image / steps] * (0.05 + 0.9 * (pixel % Width) / Width) + (double)(image % steps) / steps;
            fringes.SetImage(
                place,
                Enumerable
                    .Range(0, Width * Height)
                    .Select(pixel => (byte)(120 + 80 * Math.Cos(Math.Tau * Turns(pixel)) + 2 * random.Gaussian()))
                    .ToArray()
            );
        }

        int[] inverse = [.. placed.Select((_, image) => Array.IndexOf(placed, image))];
        IEnumerable<IReadOnlyList<int>> cures = fringes.CheckSetup().Select(finding => finding.Cures[0].ImageOrder);
        Assert.Equal(placed.SequenceEqual(placed.Order()) ? [] : [inverse], cures.Select(cure => cure.ToArray()));
    }
}
