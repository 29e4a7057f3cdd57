using RobustCrt.Kernels;
using RobustCrt.Plans;
using Spectre.Console;
using static System.FormattableString;

namespace RobustCrt.Cli;

/// <summary>Running totals over a log: how many rows had each status, and how each reading fitted the decoded values.</summary>
internal sealed class Summary(Plan plan, IReadOnlyList<string> columns)
{
    private readonly long[] _statuses = new long[3];
    private readonly (double Sum, double Squares, double Worst)[] _misfits = new (double, double, double)[columns.Count];
    private int? _firstInvalidLine;
    private int? _firstFractionLine;

    private long Rows => _statuses.Sum();

    public void Add(int line, DecodedRow row)
    {
        _statuses[(int)row.Status]++;
        _firstInvalidLine ??= row.Status == ReconstructionStatus.InvalidInput ? line : null;
        _firstFractionLine ??= row.HasFraction ? line : null;
        foreach ((int i, double misfit) in row.Misfits.Index())
        {
            _misfits[i] = (_misfits[i].Sum + misfit, _misfits[i].Squares + misfit * misfit, Math.Max(_misfits[i].Worst, Math.Abs(misfit)));
        }
    }

    public object ToJson() =>
        new
        {
            Rows,
            Ok = _statuses[0],
            Inconsistent = _statuses[1],
            InvalidInput = _statuses[2],
            Channels = Channels(),
        };

    public void Show(IAnsiConsole console)
    {
        string first = _firstInvalidLine is { } line ? Invariant($" (the first on line {line})") : "";
        console.WriteLine(
            Invariant(
                $"{Rows} {(Rows == 1 ? "row" : "rows")}: {_statuses[0]} Ok, {_statuses[1]} Inconsistent, {_statuses[2]} InvalidInput{first}."
            )
        );
        if (_firstFractionLine is { } fraction)
        {
            console.WriteLine(Invariant($"Line {fraction} has a reading that is not whole. For reals, use --periods."));
        }

        console.Write(
            Terminal.Table(
                ["Column", "Bound", "Bias", "RMS misfit", "Worst misfit", "RMS / bound"],
                Channels()
                    .Select(each =>
                        new object[]
                        {
                            each.Column,
                            Invariant($"{each.Bound:G6}"),
                            Invariant($"{each.Bias:G3}"),
                            Invariant($"{each.RmsMisfit:G3}"),
                            Invariant($"{each.WorstMisfit:G3}"),
                            Invariant($"{100 * each.RmsMisfit / each.Bound:0}%"),
                        }
                    )
            )
        );
    }

    private IEnumerable<Fit> Channels()
    {
        double decoded = Math.Max(1, _statuses[0] + _statuses[1]);
        return plan.ReadingBounds.Select(
            (bound, i) =>
                new Fit(
                    columns[i],
                    bound.ToDouble(),
                    _misfits[i].Sum / decoded,
                    Math.Sqrt(_misfits[i].Squares / decoded),
                    _misfits[i].Worst
                )
        );
    }

    private sealed record Fit(string Column, double Bound, double Bias, double RmsMisfit, double WorstMisfit);
}
