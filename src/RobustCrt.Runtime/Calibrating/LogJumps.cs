using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Calibrating;

/// <summary>Runs a <see cref="JumpCheck"/> over a log that is being fitted.</summary>
/// <param name="plan">The declaration.</param>
/// <param name="columns">Each reading in turns, with NaN where it is missing.</param>
internal sealed class LogJumps(Plan plan, double[][] columns)
{
    /// <summary>Decoding this many rows takes about as long as the fit.</summary>
    private const int MostDecodedRows = 100_000;

    private readonly RealChannel[] _channels = RealChannel.Of(plan.Scheme);

    /// <summary>Measures the ratios before any fit. Each reading is taken to run the way in which its steps mostly agree with those of the first.</summary>
    public JumpCheck OfRawRows()
    {
        double Step(int i, int row) => RealChannel.Wrap(columns[i][row] - columns[i][row - 1]);
        int Direction(int i) =>
            Enumerable
                .Range(1, columns[0].Length - 1)
                .Select(row => Step(i, row) * Step(0, row))
                .Sum(product =>
                    product < 0 ? -1
                    : product > 0 ? 1
                    : 0
                ) < 0
                ? -1
                : 1;

        int[] directions = [.. _channels.Select((_, i) => Direction(i))];
        var check = new JumpCheck(plan, calibration: null);
        double[] sample = new double[_channels.Length];
        for (int row = 0; row < columns[0].Length; row++)
        {
            for (int i = 0; i < sample.Length; i++)
            {
                sample[i] = directions[i] * columns[i][row] * _channels[i].FullScale;
            }

            check.Add(sample, value: 0);
        }

        return check;
    }

    /// <summary>Decodes each row alone after some corrections, in evenly spaced stretches if the log is long.</summary>
    public JumpCheck Under(Calibration corrections, Matcher matcher)
    {
        const int Stretch = MostDecodedRows / 10;
        var check = new JumpCheck(plan, calibration: null);
        double[] sample = new double[_channels.Length];
        Func<int, double> turns = i => _channels[i].Turns(sample[i]);
        int length = columns[0].Length;
        int spacing = Math.Max(Stretch, length / (MostDecodedRows / Stretch));
        for (int row = 0; row < length; row += (row + 1) % spacing == Stretch ? spacing - Stretch + 1 : 1)
        {
            for (int i = 0; i < sample.Length; i++)
            {
                sample[i] = columns[i][row] * _channels[i].FullScale;
            }

            if (RealChannel.IsFinite(sample.Sum()))
            {
                corrections.CorrectInPlace(sample);
                check.Add(sample, matcher.Match(turns).Value);
            }
        }

        return check;
    }
}
