using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>Whether each of a log's values lies near the one before it. Those of pure noise are anywhere in the range.</summary>
internal sealed class Continuity(Scheme scheme)
{
    /// <summary>Noise stays within the reach on about half of its steps at most, even where a tracker picks the nearest folding.</summary>
    private const double MostSteps = 0.9;

    private readonly double _reach = scheme.Channels.Min(channel => channel.Period).ToDouble() / 4;
    private readonly double? _circle = scheme.IsCircle ? scheme.Period?.ToDouble() : null;
    private double _last = double.NaN;
    private long _steps;
    private long _short;

    public bool IsContinuous => _short > MostSteps * _steps;

    public void Add(double value)
    {
        double step = Math.Abs(value - _last);
        _short += step < _reach || _circle - step < _reach ? 1 : 0;
        _steps++;
        _last = value;
    }
}
