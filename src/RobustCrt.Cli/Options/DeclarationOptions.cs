using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Cli;

/// <summary>The options that mirror the attributes.</summary>
internal sealed class DeclarationOptions
{
    private readonly NumberOption[] _sizes =
    [
        new("--moduli", "The moduli of integer readings.", many: true),
        new("--periods", "The periods of real readings, such as 0.095 or 19/200.", many: true),
        new("--frequencies", "How many cycles each reading goes through over the span. The readings are in turns by default.", many: true),
    ];

    private readonly NumberOption _span = new("--span", "The length over which frequencies count cycles. 1 by default.");
    private readonly NumberOption _min = new("--min", "The least value. Without --max, the values cover one common period from here.");
    private readonly NumberOption _max = new("--max", "The greatest value.");
    private readonly NumberOption _fullScale = new(
        "--full-scale",
        "The reading that equals one period, such as 360 or 2pi. Give one number for all readings, or one for each. A negative one means that the reading counts backwards.",
        many: true
    );
    private readonly NumberOption _offsets = new("--offsets", "What each reading shows at the value 0.", many: true);
    private readonly NumberOption _noise = new("--noise", "The relative size of each reading's error.", many: true);
    private readonly NumberOption _tolerance = new(
        "--tolerance",
        "The largest error that you expect. Rows with a larger misfit are Inconsistent."
    );
    private readonly NumberOption _sigma = new(
        "--sigma",
        "The standard deviation of a reading's error, in its own unit. Each reading's number in --noise multiplies it."
    );
    private readonly NumberOption _spares = new("--spares", "How many readings may be missing. Leaving out a wild one takes two spares.");
    private readonly Option<string> _method = new("--method")
    {
        Description = "How to find the folds. The default, Auto, tolerates the most error.",
        HelpName = string.Join('|', Enum.GetNames<ReconstructionMethod>()),
    };
    private readonly Option<string[]> _groups = new("--group")
    {
        Description =
            "The moduli that one stage joins, such as 180,220. A=192,288 names a group, and A,B joins two groups. Repeat the option for each stage.",
        HelpName = "members",
    };

    public IEnumerable<Option> All =>
        [.. _sizes, _span, _min, _max, _fullScale, _offsets, _noise, _tolerance, _sigma, _spares, _method, _groups];

    /// <param name="call">The command line.</param>
    /// <param name="stored">What to take where it names no sizes.</param>
    public Declaration Read(ParseResult call, Declaration? stored = null)
    {
        NumberOption[] named = [.. _sizes.Where(option => call.GetResult(option) is not null)];
        if (named.Length == 0 && stored is not null)
        {
            return Amended(call, stored);
        }

        if (named is not [NumberOption given])
        {
            throw new ArgumentException("Give exactly one of --moduli, --periods and --frequencies.");
        }

        var kind = (DeclarationKind)Array.IndexOf(_sizes, given);
        bool whole = kind == DeclarationKind.Moduli;
        Number[] sizes = given.All(call, whole) ?? [];
        double[]? scales = _fullScale.All(call)?.Select(scale => scale.Real).ToArray();
        var options = new ReconstructorOptions<Number>
        {
            Min = _min.One(call, whole),
            Max = _max.One(call, whole),
            Span = _span.One(call)?.Real,
            FullScale = scales is [var shared] ? shared : null,
            FullScales = scales?.Length > 1 ? scales : null,
            Offsets = _offsets.All(call, whole),
            Noise = _noise.All(call)?.Select(size => size.Real).ToArray(),
            Tolerance = _tolerance.One(call)?.Real,
            Sigma = _sigma.One(call)?.Real,
            Spares = _spares.Count(call, 0, 0, Limits.Moduli),
            Method = Method(call.GetValue(_method) ?? "Auto"),
        };
        return options.Declare(kind, sizes, number => number) with { Groups = new((call.GetValue(_groups) ?? []).Select(Group)) };
    }

    /// <summary>What is said of the errors may change. The geometry may not, as the corrections depend on it.</summary>
    private Declaration Amended(ParseResult call, Declaration stored)
    {
        if (All.Except([_noise, _tolerance, _sigma, _spares]).FirstOrDefault(option => call.GetResult(option) is not null) is { } other)
        {
            throw new ArgumentException($"The calibration has the declaration. Leave out {other.Name}, or give the whole declaration.");
        }

        return stored with
        {
            Noise = _noise.All(call) is { } noise ? new(noise.Select(size => size.Real)) : stored.Noise,
            Tolerance = _tolerance.One(call)?.Real ?? stored.Tolerance,
            Sigma = _sigma.One(call)?.Real ?? stored.Sigma,
            Spares = _spares.Count(call, stored.Spares, 0, Limits.Moduli),
        };
    }

    private static ReconstructionMethod Method(string text) =>
        Enum.GetValues<ReconstructionMethod>()
            .Where(method => method.ToString().Equals(text.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase))
            .Select(method => (ReconstructionMethod?)method)
            .FirstOrDefault()
        ?? throw new ArgumentException($"--method is one of {Names.List(Enum.GetNames<ReconstructionMethod>())}; '{text}' is not.");

    private static GroupDeclaration Group(string text)
    {
        string[] parts = text.Split('=', 2);
        IEnumerable<string> members = parts[^1].Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        return new(
            new(members.Select(member => NumberOption.TryParse(member) is { } size ? new GroupMember(size, null) : new(null, member))),
            parts.Length == 2 ? parts[0] : null
        );
    }
}
