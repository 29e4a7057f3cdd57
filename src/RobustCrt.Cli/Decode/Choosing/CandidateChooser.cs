using RobustCrt.CompilerServices;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Takes each row's folding of least cost, under its guess if it has one, and names the runner-up.</summary>
internal sealed class CandidateChooser(Plan plan, Evidence evidence, CsvLog header) : IChooser
{
    private readonly Estimator _estimator = new(plan.Declaration, plan.Scheme);
    private readonly int? _guess = evidence.Guess is { } name ? header.Resolve(name) : null;

    public Column[] Columns => [new("runner_up") { Number = row => row.RunnerUp }, Column.Margin];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        decoder.Used.CopyTo(Estimator.Readings);
        double guess = _guess is { } column ? log.Number(column) : double.NaN;
        int count = _estimator.Find(guess, evidence.Spread, wanted: 2, out Candidate<double>[] best);

        // Without a guess the value stays the one that is guaranteed, which need not be the cheapest.
        if (count > 0 && double.IsFinite(guess))
        {
            decoder.Prefer(best[0].Value);
        }

        int rival = count > 0 && decoder.IsSameFolding(best[0].Value) ? 1 : 0;
        decoder.Row.RunnerUp = count > 1 ? decoder.AmountOf(best[rival].Value) : Amount.None;
        decoder.Row.Margin = count > 1 ? best[rival].Cost - best[1 - rival].Cost : double.NaN;
    }
}
