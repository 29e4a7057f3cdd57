using RobustCrt.Declarations;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary>Finds the best foldings of one set of readings, all of which are present and trusted.</summary>
internal sealed class Finder(Model model)
{
    [ThreadStatic]
    private static LatticeFinder? _lattice;

    private WeightedBases? _bases;

    public Model Model => model;

    /// <summary>The folds of the reference that a sweep tries, from the one nearest to Min.</summary>
    public double Folds { get; } = (double)model.Scheme.Folds;

    /// <summary>Among all foldings for up to eight readings, and by a sweep for more.</summary>
    public void Find(double[] positions, Guess guess, Shortlist best)
    {
        if (model.Count > Limits.LatticeModuli)
        {
            Sweep(positions, guess, best);
            return;
        }

        _bases ??= new WeightedBases(model);
        _lattice ??= new LatticeFinder();
        if (_lattice.Find(model, _bases, positions, guess, best))
        {
            return;
        }

        // The guess contradicts the readings so far that every folding is as bad as another. Only the one at the guess means anything.
        best.Clear(best.Capacity);
        best.Offer(
            model.AtFold(
                model.SampleOf(positions),
                positions,
                guess.IsGiven ? model.Rate(guess.Value, 0, Guess.None).Value : model.Min,
                guess
            ),
            key: 0
        );
    }

    /// <summary>Among one folding for each fold of the reference.</summary>
    public void Sweep(double[] positions, Guess guess, Shortlist best)
    {
        double period = model.Periods[model.Reference];
        double first = positions[model.Reference] + period * Math.Round((model.Min - positions[model.Reference]) / period);
        Sample sample = model.SampleOf(positions);
        for (long fold = 0; fold < Folds; fold++)
        {
            best.Offer(model.AtFold(sample, positions, first + fold * period, guess), fold);
        }
    }
}
