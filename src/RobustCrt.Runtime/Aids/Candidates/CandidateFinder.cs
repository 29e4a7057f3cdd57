using RobustCrt.Declarations;

namespace RobustCrt.Aids;

/// <summary>The best foldings of a declaration's readings. It is safe to share between threads.</summary>
internal sealed class CandidateFinder
{
    /// <summary>With this few folds, trying each is cheaper than the lattice.</summary>
    private const int FewFolds = 16;

    [ThreadStatic]
    private static Workspace? _workspace;

    private readonly Finder _finder;

    private readonly SpareFinder? _spares;

    public CandidateFinder(Scheme scheme, double sigma, params Subset[] subsets)
    {
        Model = new Model(scheme, sigma);
        _finder = new Finder(Model);
        _spares = subsets.Length > 0 ? new SpareFinder(Model, subsets) : null;
    }

    public Model Model { get; }

    /// <summary>The folds of the quietest reading in the range.</summary>
    public double Folds => _finder.Folds;

    /// <summary>This thread's working memory.</summary>
    public static Workspace Work => _workspace ??= new Workspace();

    /// <summary>Turns a workspace's readings into positions, and says whether there are enough that are finite.</summary>
    public bool Locate(Workspace work)
    {
        int gaps = 0;
        for (int i = 0; i < Model.Count; i++)
        {
            work.Positions[i] = Model.Rows[i].Position(work.Readings[i]);
            gaps += double.IsNaN(work.Positions[i]) ? 1 : 0;
        }

        return gaps <= (_spares?.Spares ?? 0);
    }

    /// <summary>Fills the workspace's shortlist from its positions.</summary>
    /// <param name="work">It has been located.</param>
    /// <param name="guess">The guess, if there is one.</param>
    /// <param name="wanted">How many foldings to find.</param>
    /// <param name="oneToAFold">Whether it is enough to have the best folding of each fold of the quietest reading.</param>
    public Shortlist Find(Workspace work, Guess guess, int wanted, bool oneToAFold = false)
    {
        work.Best.Clear(wanted);
        if (_spares is not null)
        {
            _spares.Find(work.Positions, guess, work.Best, oneToAFold);
        }
        else if (oneToAFold && Folds <= FewFolds)
        {
            _finder.Sweep(work.Positions, guess, work.Best);
        }
        else
        {
            _finder.Find(work.Positions, guess, work.Best);
        }

        return work.Best;
    }
}

/// <summary>What a search needs for one sample.</summary>
internal sealed class Workspace
{
    public double[] Readings { get; } = new double[Limits.Moduli];

    public double[] Positions { get; } = new double[Limits.Moduli];

    public Shortlist Best { get; } = new();
}
