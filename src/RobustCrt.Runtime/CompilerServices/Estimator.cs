using System.ComponentModel;
using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Estimating;
using RobustCrt.Plans;

namespace RobustCrt.CompilerServices;

/// <summary>
/// The search behind FindCandidates and a wide guess. Generated code calls it; a program of your own wants <see cref="Reconstructor"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Estimator
{
    private readonly Declaration _declaration;

    internal Estimator(Declaration declaration, Scheme scheme)
    {
        _declaration = declaration;
        Finder = new CandidateFinder(scheme, declaration.Sigma.GetValueOrDefault(), SpareSets.Of(declaration, scheme));
    }

    /// <summary>This thread's room for one sample's readings, which the other members read. A missing one is NaN.</summary>
    public static double[] Readings => CandidateFinder.Work.Readings;

    internal NoiseModel Planned => field ??= NoiseModel.Of(Planner.Plan(_declaration, CancellationToken.None));

    internal CandidateFinder Finder { get; }

    /// <summary>For a declaration of moduli.</summary>
    public static Estimator ForModuli(long[] moduli, ReconstructorOptions<long> options) =>
        Of(options.Declare(DeclarationKind.Moduli, moduli, size => size));

    /// <summary>For a declaration of periods.</summary>
    public static Estimator ForPeriods(double[] periods, ReconstructorOptions<double> options) =>
        Of(options.Declare(DeclarationKind.Periods, periods, size => size));

    /// <summary>For a declaration of frequencies.</summary>
    public static Estimator ForFrequencies(double[] frequencies, ReconstructorOptions<double> options) =>
        Of(options.Declare(DeclarationKind.Frequencies, frequencies, size => size));

    /// <summary>Throws unless a spread is positive.</summary>
    public static void CheckSpread(double spread) => Guess.Of(0, spread);

    /// <summary>Finds the foldings of least cost for <see cref="Readings"/>, and returns how many: none where the input is invalid.</summary>
    /// <param name="guess">NaN for none.</param>
    /// <param name="spread">The guess's standard deviation.</param>
    /// <param name="wanted">How many there is room for.</param>
    /// <param name="found">The candidates, which are this thread's until its next call.</param>
    public int Find(double guess, double spread, int wanted, out Candidate<double>[] found)
    {
        Guess checkedGuess = Guess.Of(guess, spread);
        Workspace work = CandidateFinder.Work;
        found = work.Best.Items;
        if (wanted < 1 || !Finder.Locate(work))
        {
            return 0;
        }

        int count = Finder.Find(work, checkedGuess, Math.Min(wanted, Shortlist.Longest)).Count;
        for (int k = 0; k < count; k++)
        {
            found[k] = found[k] with { Value = Finder.Model.Finish(found[k].Value) };
        }

        return count;
    }

    /// <summary>The value of the first of those. For invalid input it is NaN, or the least value for integers.</summary>
    /// <param name="guess">NaN for none.</param>
    /// <param name="spread">The guess's standard deviation.</param>
    public double Near(double guess, double spread) =>
        Find(guess, spread, 1, out Candidate<double>[] found) > 0 ? found[0].Value : Finder.Model.Nothing;

    private static Estimator Of(Declaration declaration) => new(declaration, SchemeReader.Read(declaration));
}
