using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Statistics;

namespace RobustCrt.Calibrating;

/// <summary>How one row fits.</summary>
/// <param name="Value">The mean of its best folding, which may lie just outside the range.</param>
/// <param name="Misfits">Each reading's distance from that, in levels: its own unit over its noise.</param>
/// <param name="Cost">The least sum of squared misfits within the range.</param>
internal sealed record Agreement(double Value, double[] Misfits, double Cost);

/// <summary>Decodes corrected rows by least squares, over some range.</summary>
internal sealed class Judge
{
    private readonly CandidateFinder _candidates;
    private readonly double _level;

    /// <param name="scheme">The readings and the range.</param>
    /// <param name="level">Roughly the size of the errors, which only tunes the search.</param>
    public Judge(Scheme scheme, double level)
    {
        _candidates = new CandidateFinder(scheme, level);
        _level = level;
        Spreads = [.. scheme.Channels.Select(channel => channel.Spread.ToDouble())];
        double length = Vectors.Length([.. Spreads.Select(spread => 1 / spread)]);
        Along = [.. Spreads.Select(spread => 1 / spread / length)];
    }

    public Model Model => _candidates.Model;

    public RealChannel[] Channels => Model.Channels;

    /// <summary>One level of each reading, in the value's unit.</summary>
    public double[] Spreads { get; }

    /// <summary>The unit vector, in levels, along which the readings move with the value. No misfit can be seen along it.</summary>
    public double[] Along { get; }

    public static double Median(IEnumerable<double> numbers)
    {
        double[] sorted = [.. numbers];
        Array.Sort(sorted);
        return sorted[sorted.Length / 2];
    }

    /// <summary>The same readings over another range, or on the circle where that is no longer.</summary>
    public Judge Over(double min, double length)
    {
        Scheme scheme = Model.Scheme with { IsReal = true, Min = Rational.Exactly(min), Length = Rational.Exactly(length) };
        return new Judge(scheme.Length >= scheme.Period ? scheme with { Length = null } : scheme, _level);
    }

    /// <summary>An entry of the matrix that takes errors to misfits.</summary>
    public double Seen(int i, int j) => (i == j ? 1 : 0) - Along[i] * Along[j];

    public Agreement[] Match(Unit unit, IEnumerable<FitRow> rows) => [.. rows.Select(row => Match(i => unit.Turns(row, i, Channels[i])))];

    public Agreement Match(Func<int, double> turns)
    {
        Workspace work = CandidateFinder.Work;
        for (int i = 0; i < Channels.Length; i++)
        {
            work.Positions[i] = RealChannel.Wrap(turns(i)) * Channels[i].Period;
        }

        (double value, double cost) = _candidates.Find(work, Guess.None, wanted: 1, oneToAFold: true).Items[0];
        double[] misfits = new double[Channels.Length];
        double beyond = 0;
        for (int i = 0; i < misfits.Length; i++)
        {
            misfits[i] = RealChannel.Wrap((work.Positions[i] - value) / Channels[i].Period) * Channels[i].Period / Spreads[i];
            beyond += misfits[i] * Along[i];
        }

        for (int i = 0; i < misfits.Length; i++)
        {
            misfits[i] -= beyond * Along[i];
        }

        return new Agreement(value + beyond * Along[0] * Spreads[0], misfits, cost * _level * _level);
    }
}
