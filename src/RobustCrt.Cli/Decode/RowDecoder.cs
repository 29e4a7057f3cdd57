using System.Globalization;
using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>One row's result.</summary>
/// <param name="Value">As invariant text, which holds integers of any length; empty for invalid input.</param>
/// <param name="Status">Whether the readings agree.</param>
/// <param name="Residual">The worst misfit as a share of its bound.</param>
/// <param name="Misfits">Each reading less what the value would give, around its circle and in its own unit.</param>
internal sealed record DecodedRow(string Value, ReconstructionStatus Status, double Residual, double[] Misfits)
{
    public static DecodedRow Invalid { get; } = new("", ReconstructionStatus.InvalidInput, double.NaN, []);

    /// <summary>Whether it is invalid for having a fraction where the moduli want whole numbers.</summary>
    public bool HasFraction { get; init; }
}

/// <summary>Decodes rows of numerals, for integers or for reals.</summary>
internal static class RowDecoder
{
    public static Func<string?[], DecodedRow> For(Plan plan) => plan.Scheme.IsReal ? Reals(plan) : Integers(plan);

    private static Func<string?[], DecodedRow> Reals(Plan plan)
    {
        Reconstructor<double, double> decoder = Reconstructor.OfReals(plan);
        (double Scale, double Offset, double Turn)[] channels =
        [
            .. plan.Scheme.Channels.Select(each => (each.Scale.ToDouble(), each.Offset.ToDouble(), each.FullScale.ToDouble())),
        ];
        return cells =>
        {
            double[] readings = [.. cells.Select(cell => cell is null ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture))];
            (double value, ReconstructionStatus status, double residual) = decoder.Decode(readings);
            return status == ReconstructionStatus.InvalidInput
                ? DecodedRow.Invalid
                : new(
                    value.ToString(CultureInfo.InvariantCulture),
                    status,
                    residual,
                    [.. channels.Select((each, i) => Math.IEEERemainder(readings[i] - each.Offset - value / each.Scale, each.Turn))]
                );
        };
    }

    private static Func<string?[], DecodedRow> Integers(Plan plan)
    {
        Reconstructor<long, BigInteger> decoder = Reconstructor.OfIntegers(plan);
        IReadOnlyList<Channel> channels = plan.Scheme.Channels;
        return cells =>
        {
            // A spreadsheet may write a whole number as 12.0 or 1.2E+01. A decimal reads those exactly.
            long[] readings = new long[cells.Length];
            for (int i = 0; i < cells.Length; i++)
            {
                if (
                    !decimal.TryParse(cells[i], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal reading)
                    || !decimal.IsInteger(reading)
                )
                {
                    return DecodedRow.Invalid with { HasFraction = !decimal.IsInteger(reading) };
                }

                readings[i] = (long)(reading % (long)channels[i].Period.Numerator);
            }

            (BigInteger value, ReconstructionStatus status, double residual) = decoder.Decode(readings);
            return new(
                value.ToString(CultureInfo.InvariantCulture),
                status,
                residual,
                [
                    .. channels.Select(
                        (each, i) => (double)Numbers.Integers.CentredMod(readings[i] - each.Offset.Numerator - value, each.Period.Numerator)
                    ),
                ]
            );
        };
    }
}
