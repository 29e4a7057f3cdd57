using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Takes each row's folding of least cost, under its guess if it has one, and names the runner-up.</summary>
internal sealed class CandidateChooser(AidSettings settings, CsvLog header) : IChooser
{
    private readonly int? _guess = settings.Guess is { } name ? header.Resolve(name) : null;

    public Column[] Columns => [new("runner_up") { Number = row => row.RunnerUp }, Column.Margin];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        double guess = _guess is { } column ? log.Number(column) : double.NaN;
        Span<Candidate<double>> best = stackalloc Candidate<double>[2];
        int count = decoder.FindCandidates(guess, settings.Spread, best);

        // Without a guess the value stays the one that is guaranteed, which need not be the cheapest.
        if (count > 0 && double.IsFinite(guess))
        {
            decoder.Prefer(best[0].Value);
        }

        int rival = count > 0 && decoder.AreSameFolding(best[0].Value, decoder.Row.Value.Real) ? 1 : 0;
        decoder.Row.RunnerUp = count > 1 ? decoder.AmountOf(best[rival].Value) : Amount.None;
        decoder.Row.Margin = count > 1 ? best[rival].Cost - best[1 - rival].Cost : double.NaN;
    }
}
