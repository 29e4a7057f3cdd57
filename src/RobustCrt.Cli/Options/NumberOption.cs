using System.CommandLine;
using System.Globalization;
using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>An option that takes numbers, written as in an attribute: 4096, 0.095, 19/200 or 2pi.</summary>
internal sealed class NumberOption : Option<string[]>
{
    public NumberOption(string name, string description, bool many = false)
        : base(name)
    {
        Description = description;
        HelpName = many ? "n n ..." : "n";
        AllowMultipleArgumentsPerToken = many;
        Arity = many ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)];
    }

    public static Number? TryParse(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) ? whole
        : text.Replace("π", "pi", StringComparison.Ordinal).Split('/') switch
        {
            [var alone] => Factor(alone),
            [var top, var bottom] => Factor(top) / Factor(bottom),
            _ => null,
        }
            is { } real
            ? (Number)real
        : (Number?)null;

    /// <summary>Null where the option was not given.</summary>
    public Number[]? All(ParseResult call, bool whole = false) =>
        call.GetResult(this) is null
            ? null
            :
            [
                .. (call.GetValue(this) ?? []).Select(text =>
                    TryParse(text) switch
                    {
                        null => throw new ArgumentException(
                            text.StartsWith("--", StringComparison.Ordinal)
                                ? $"'{text}' is not an option here. See --help."
                                : $"{Name} takes numbers such as 4096, 0.095, 19/200 or 2pi, with spaces between them; '{text}' is not one."
                        ),
                        { } number when !whole => number.Real,
                        { Whole: not null } number => number,
                        { Real: var real } when real == Math.Floor(real) && Math.Abs(real) <= 1L << 53 => (long)real,
                        _ => throw new ArgumentException($"{Name} takes whole numbers of up to 64 bits here; '{text}' is not one."),
                    }
                ),
            ];

    public Number? One(ParseResult call, bool whole = false) => All(call, whole)?[0];

    /// <summary>A finite number above zero, or null where the option was not given.</summary>
    public double? Positive(ParseResult call)
    {
        double? number = One(call)?.Real;
        return number is null or (> 0 and < double.PositiveInfinity)
            ? number
            : throw new ArgumentException($"{Name} must be positive; found {number}.");
    }

    /// <summary>A number from zero to a limit, or zero where the option was not given.</summary>
    public double NotNegative(ParseResult call, double most = double.MaxValue)
    {
        double number = One(call)?.Real ?? 0;
        string range = most < double.MaxValue ? $"must be from 0 to {most}" : "may not be negative";
        return number >= 0 && number <= most ? number : throw new ArgumentException($"{Name} {range}; found {number}.");
    }

    /// <summary>A whole number within limits.</summary>
    public int Count(ParseResult call, int otherwise, int least, int most) =>
        One(call, whole: true)?.Whole is not { } count ? otherwise
        : count >= least && count <= most ? (int)count
        : throw new ArgumentException(FormattableString.Invariant($"{Name} must be from {least} to {most}; found {count}."));

    private static double? Factor(string text) =>
        text.EndsWith("pi", StringComparison.OrdinalIgnoreCase)
            ? Math.PI
                * (
                    text[..^2] switch
                    {
                        "" => 1,
                        "-" => -1,
                        var times => Plain(times.TrimEnd('*')),
                    }
                )
            : Plain(text);

    private static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) ? real : null;
}
