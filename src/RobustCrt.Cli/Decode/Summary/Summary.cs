using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Running totals over a log: how many rows had each status, and how each reading fitted the decoded values.</summary>
internal sealed class Summary(Device device, LogSample sample, Finding[] warnings, Comparison? comparison = null)
{
    /// <summary>Fewer rows can look like anything.</summary>
    private const int FewestForShares = 50;

    private readonly Plan _plan = device.Plan;
    private readonly long[] _statuses = new long[Enum.GetValues<ReconstructionStatus>().Length];
    private readonly Misfits[] _misfits = new Misfits[sample.Names.Count];
    private readonly long[] _ignored = new long[sample.Names.Count];
    private readonly InvalidRows _invalid = new();

    public LogSample Sample => sample;

    /// <summary>What a row is called.</summary>
    public string Noun { get; init; } = "row";

    /// <summary>What the check of the set-up has found, once all of the log has been added.</summary>
    public Cures Cures { get; set; } = new([]);

    public double JumpShare { get; set; } = double.NaN;

    /// <summary>What the command itself has found to be wrong.</summary>
    public List<string> Warnings { get; } = [];

    public Skipped Skipped { get; } = new();

    /// <summary>What seems to be wrong with the log, once all of it has been added.</summary>
    public string[] Findings => [.. Cures.Messages, .. Warnings];

    private bool MayRecover => _plan.Parts.Count > 0 || Count(ReconstructionStatus.Recovered) > 0;

    private long Rows => _statuses.Sum();

    /// <summary>What rows of pure noise would get, if the log is long enough for a comparison.</summary>
    private Shares? Noise => Sample.Rows.Count < FewestForShares ? null : Survey.OfNoise(_plan).Shares;

    public void Add(CsvLog log, DecodedRow row)
    {
        _statuses[(int)row.Status]++;
        comparison?.Add(log, row);
        if (!row.IsValid)
        {
            _invalid.Add(log, row);
        }

        Measure(row);
    }

    /// <summary>Counts rows of which only some are measured.</summary>
    public void Add(ReconstructionStatus status, long rows) => _statuses[(int)status] += rows;

    public void Measure(DecodedRow row)
    {
        Sample.Add(row);
        for (int i = 0; i < _misfits.Length && row.IsValid; i++)
        {
            if ((row.Ignored >> i & 1) != 0)
            {
                _ignored[i]++;
            }
            else
            {
                _misfits[i].Add(row.Misfits[i]);
            }
        }
    }

    public object ToJson() =>
        new
        {
            Rows,
            Ok = Count(ReconstructionStatus.Ok),
            Inconsistent = Count(ReconstructionStatus.Inconsistent),
            InvalidInput = Count(ReconstructionStatus.InvalidInput),
            Recovered = Count(ReconstructionStatus.Recovered),
            Ignored = _ignored,
            InvalidCauses = _invalid.Causes,
            Skipped = Skipped.Causes,
            Channels = Channels(),
            JumpShare = double.IsNaN(JumpShare) ? (double?)null : JumpShare,
            NoiseOkShare = Noise?.Ok,
            Findings,
            Cures = Cures.ToJson(),
            CalibrationNote = device.Caveat,
            Reference = comparison?.ToJson(),
            Warnings = warnings.Select(warning => new { warning.Id, warning.Message }),
        };

    public void Show(Screen screen)
    {
        ReconstructionStatus[] recovered = MayRecover ? [ReconstructionStatus.Recovered] : [];
        ReconstructionStatus[] statuses =
        [
            ReconstructionStatus.Ok,
            .. recovered,
            ReconstructionStatus.Inconsistent,
            ReconstructionStatus.InvalidInput,
        ];
        string counts = string.Join(", ", statuses.Select(status => $"{Count(status)} {status}"));
        string first = _invalid.Causes.FirstOrDefault() is { } cause ? $" (the first on line {cause.Line})" : "";
        screen.Say($"{Rows} {Noun}{(Rows == 1 ? "" : "s")}: {counts}{first}.");
        _invalid.Show(screen, Rows);
        Skipped.Sentences.ToList().ForEach(screen.Say);
        screen.Table(["Column", "Bound", "Bias", "RMS misfit", "Worst misfit", "RMS / bound"], Channels().Select(Cells));
        if (MayRecover)
        {
            screen.Say(
                $"Rows that ignored each reading: {string.Join(", ", sample.Names.Zip(_ignored, (name, count) => $"{name} {count}"))}."
            );
        }

        comparison?.Show(screen);
        if (Noise is { } noise)
        {
            screen.Say(
                $"By their own readings, the {Noun}s are {new Survey(device, Sample.Rows).Shares.Describe(_plan)}; pure noise would get {noise.Describe(_plan, "0%")}."
            );
        }

        if (!double.IsNaN(JumpShare))
        {
            screen.Say($"The jump share is {JumpShare:0.0%}.");
        }

        Array.ForEach(Findings, finding => screen.Say($"warning: {finding}"));
        Cures.Lines.ToList().ForEach(screen.Code);
    }

    private static object[] Cells(Fit fit) =>
        [
            fit.Column,
            $"{fit.Bound:G6}",
            $"{fit.Bias:G3}",
            $"{fit.RmsMisfit:G3}",
            $"{fit.WorstMisfit:G3}",
            $"{100 * fit.RmsMisfit / fit.Bound:0}%",
        ];

    private long Count(ReconstructionStatus status) => _statuses[(int)status];

    private IEnumerable<Fit> Channels() =>
        _plan.ReadingBounds.Select(
            (bound, i) => new Fit(sample.Names[i], bound.ToDouble(), _misfits[i].Mean, _misfits[i].Rms, _misfits[i].Worst)
        );

    private sealed record Fit(string Column, double Bound, double Bias, double RmsMisfit, double WorstMisfit);

    private struct Misfits
    {
        private long _count;
        private double _sum;
        private double _squares;

        public double Worst { get; private set; }

        public readonly double Mean => _sum / Math.Max(1, _count);

        public readonly double Rms => Math.Sqrt(_squares / Math.Max(1, _count));

        public void Add(double misfit)
        {
            _count++;
            _sum += misfit;
            _squares += misfit * misfit;
            Worst = Math.Max(Worst, Math.Abs(misfit));
        }
    }
}
