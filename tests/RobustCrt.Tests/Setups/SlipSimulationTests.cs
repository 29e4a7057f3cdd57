namespace RobustCrt.Tests.Setups;

/// <summary>Gear trains, nonius discs and scans with offsets, backlash, ripple, noise, edges and rests, of which most are declared with a slip.</summary>
public class SlipSimulationTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly SetupFindingKind[] Slips =
    [
        SetupFindingKind.FullScale,
        SetupFindingKind.Order,
        SetupFindingKind.Inverse,
        SetupFindingKind.Size,
        SetupFindingKind.Backwards,
        SetupFindingKind.Range,
    ];

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void TheTrueSetUpIsAmongTheFirstCuresAndSoundOnesGetNone()
    {
        Result[] slipped = [.. Enumerable.Range(0, 360).AsParallel().Select(seed => Run(seed, Slips[seed / 3 % Slips.Length]))];
        Result[] sound = [.. Enumerable.Range(1000, 120).AsParallel().Select(seed => Run(seed))];
        Result[] missed = [.. slipped.Where(each => each.Rank is < 0 or > 2)];
        Result[] alone = [.. slipped.Where(each => each.Cures == 1)];
        Result[] alarms = [.. sound.Where(each => each.Cures > 0)];
        output.WriteLine(string.Join('\n', missed.Concat(alarms)));
        output.WriteLine(
            $"Of {slipped.Length} slips, {slipped.Count(each => each.Rank == 0)} came first and {slipped.Length - missed.Length} in the first three. "
                + $"{alone.Count(each => each.Rank < 0)} of {alone.Length} single cures were wrong. {alarms.Length} of {sound.Length} sound set-ups got a cure."
        );

        Assert.InRange(missed.Length, 0, 0.05 * slipped.Length);
        Assert.InRange(alone.Count(each => each.Rank < 0), 0, 0.01 * alone.Length);
        Assert.InRange(alarms.Length, 0, 0.01 * sound.Length);
    }

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void TwoSlipsNeverPassAsSound()
    {
        // An order and an inversion undo each other's ratio, so those two are never drawn together.
        SetupFindingKind[] others =
        [
            SetupFindingKind.FullScale,
            SetupFindingKind.Order,
            SetupFindingKind.Backwards,
            SetupFindingKind.Range,
        ];
        Result[] results =
        [
            .. Enumerable.Range(2000, 36).AsParallel().Select(seed => Run(seed, SetupFindingKind.Size, others[seed / 3 % others.Length])),
        ];
        Assert.All(results, result => Assert.NotEqual("", result.Findings));
    }

    private static Result Run(int seed, params SetupFindingKind[] slips)
    {
        var random = new Random(seed);
        SimulatedRig rig = SimulatedRig.Draw(random, kind: seed % 3, hasRange: slips.Contains(SetupFindingKind.Range));
        SimulatedRig declared = slips.Aggregate(rig, (each, slip) => each.With(slip, random));
        IReadOnlyList<SetupFinding> findings = SetupCheck.Run(declared.Decoder(), rig.Log(random));
        SetupCure[] cures = [.. findings.SelectMany(finding => finding.Cures).Where(cure => cure.Kind != SetupFindingKind.Calibration)];
        return new(
            $"{seed} {string.Join('+', slips)}: {rig} as {declared}",
            Array.FindIndex(cures, cure => rig.IsMatchedBy(cure.Decoder)),
            cures.Length,
            string.Join(' ', findings)
        );
    }

    private sealed record Result(string Device, int Rank, int Cures, string Findings);
}
