using RobustCrt.Declarations;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>How the decoded values compare with a column of true ones. A value is right within half the shortest period.</summary>
internal sealed class Comparison(Scheme scheme, int column)
{
    private readonly double _reach = scheme.ShortestPeriod.ToDouble() / 2;
    private readonly double? _circle = scheme.IsCircle ? scheme.Period?.ToDouble() : null;
    private long _right;
    private long _wrong;
    private long _wrongButOk;
    private double _squares;

    private double RmsError => Math.Sqrt(_squares / Math.Max(1, _right));

    public void Add(CsvLog log, DecodedRow row)
    {
        double error = row.Value.Real - log.Number(column);
        error = _circle is { } circle ? Math.IEEERemainder(error, circle) : error;
        if (Math.Abs(error) < _reach)
        {
            _right++;
            _squares += error * error;
        }
        else if (!double.IsNaN(error))
        {
            _wrong++;
            _wrongButOk += row.Status == ReconstructionStatus.Ok ? 1 : 0;
        }
    }

    public object ToJson() =>
        new
        {
            Right = _right,
            Wrong = _wrong,
            WrongButOk = _wrongButOk,
            Within = _reach,
            RmsError,
        };

    public void Show(Screen screen) =>
        screen.Say(
            _right + _wrong == 0
                ? "No decoded row has a reference."
                : $"Of {_right + _wrong} with a reference, {_wrong} are off by {_reach:G4} or more, and {_wrongButOk} of those are Ok. "
                    + $"The rest have an RMS error of {RmsError:G3}."
        );
}
