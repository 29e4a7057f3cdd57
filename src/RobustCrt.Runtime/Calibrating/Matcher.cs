using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Estimating;
using RobustCrt.Numbers;

namespace RobustCrt.Calibrating;

/// <summary>How one row fits.</summary>
/// <param name="Value">The mean of its folding, which may lie just outside the range.</param>
/// <param name="Misfits">Each reading's distance from that, in levels: its own unit over its noise.</param>
/// <param name="Cost">The sum of their squares, at the best value within the range.</param>
internal sealed record Agreement(double Value, double[] Misfits, double Cost);

/// <summary>Finds the folding of corrected rows: by least squares over some range, or as the one nearest to a value.</summary>
internal sealed class Matcher
{
    private readonly CandidateFinder _finder;
    private readonly double _level;

    /// <param name="scheme">The readings and the range.</param>
    /// <param name="level">The declaration's error bound.</param>
    public Matcher(Scheme scheme, double level)
    {
        _finder = new CandidateFinder(scheme, level);
        _level = level;
        Spreads = [.. scheme.Channels.Select(channel => channel.Spread.ToDouble())];
        double length = Vectors.Length([.. Spreads.Select(spread => 1 / spread)]);
        Along = [.. Spreads.Select(spread => 1 / spread / length)];
        Reach = Model.Periods.Min() / 2;
    }

    public Model Model => _finder.Model;

    public RealChannel[] Channels => Model.Channels;

    /// <summary>One level of each reading, in the value's unit.</summary>
    public double[] Spreads { get; }

    /// <summary>The unit vector, in levels, along which the readings move with the value. No misfit can be seen along it.</summary>
    public double[] Along { get; }

    /// <summary>A value that is off by this much is on a wrong fold.</summary>
    public double Reach { get; }

    /// <summary>One level along that vector, in the value's unit.</summary>
    public double ValueLevel => Along[0] * Spreads[0];

    public static double Median(IEnumerable<double> numbers)
    {
        double[] sorted = [.. numbers];
        Array.Sort(sorted);
        return sorted[sorted.Length / 2];
    }

    /// <summary>The same readings over another range, or on the circle where that is no longer.</summary>
    public Matcher Over(double min, double length)
    {
        Scheme scheme = Model.Scheme with { IsReal = true, Min = Rational.Exactly(min), Length = Rational.Exactly(length) };
        return new Matcher(scheme.Length >= scheme.Period ? scheme with { Length = null } : scheme, _level);
    }

    /// <summary>An entry of the matrix that takes errors to misfits.</summary>
    public double Seen(int i, int j) => (i == j ? 1 : 0) - Along[i] * Along[j];

    public bool IsWrong(double value, double truth) => Math.Abs(Model.Apart(truth, value)) >= Reach;

    /// <summary>Whether every reading is within the bound of some value, which a decoder is then sure to find.</summary>
    public bool SurelyGives(Func<int, double> turns, double value)
    {
        bool isWithin = true;
        for (int i = 0; i < Channels.Length && isWithin; i++)
        {
            isWithin = Math.Abs(RealChannel.Wrap(turns(i) - value / Channels[i].Period)) * Channels[i].Period < _level * Spreads[i];
        }

        return isWithin && (Model.IsCircle || (value >= Model.Min && value <= Model.Max));
    }

    public Agreement[] Match(ErrorModel errors, IEnumerable<FitRow> rows) =>
        [.. rows.Select(row => Match(i => errors.Turns(row, i, Channels[i])))];

    public Agreement[] MatchNear(ErrorModel errors, FitRow[] rows, double[] values) =>
        [.. rows.Select((row, k) => MatchNear(i => errors.Turns(row, i, Channels[i]), values[k]))];

    public Agreement Match(Func<int, double> turns)
    {
        Workspace work = CandidateFinder.Work;
        for (int i = 0; i < Channels.Length; i++)
        {
            work.Positions[i] = RealChannel.Wrap(turns(i)) * Channels[i].Period;
        }

        (double value, double cost) = _finder.Find(work, Guess.None, wanted: 1, oneToAFold: true).Items[0];
        return MatchNear(i => work.Positions[i] / Channels[i].Period, value) with { Cost = cost * _level * _level };
    }

    public Agreement MatchNear(Func<int, double> turns, double value)
    {
        Sample sample = Model.Sample;
        for (int i = 0; i < Channels.Length; i++)
        {
            sample.SetPosition(i, turns(i) * Channels[i].Period);
        }

        sample.Near(value - Model.Min, move: 0);
        double shift = sample.MeanOffset();
        double[] misfits = new double[Channels.Length];
        for (int i = 0; i < misfits.Length; i++)
        {
            misfits[i] = (sample.Offset(i) - shift) / Spreads[i];
        }

        return new Agreement(value + shift, misfits, Vectors.Dot(misfits, misfits));
    }
}
