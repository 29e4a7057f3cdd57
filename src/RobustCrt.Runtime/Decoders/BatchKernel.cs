using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>What the lanes of a vector hold.</summary>
internal enum Element
{
    Single,
    Double,
    Int32,
    Int64,
    UInt32,
    UInt64,
}

/// <summary>One loop of a batch. The rows on which its routine escapes are left to what comes next.</summary>
/// <param name="Kernel">The kernel that it is a slice of.</param>
/// <param name="Routine">The slice, with the value and the status.</param>
/// <param name="Lane">The type that it computes in.</param>
internal sealed record Pass(Kernel Kernel, Routine Routine, Element Lane);

/// <summary>
/// How a batch fills its vectors. The usual pass runs over every row. The rows that it doubts are gathered, so that
/// the search runs on full vectors too, and the few that are left go to scalar code.
/// </summary>
/// <param name="Usual">Null where a number outgrows 64 bits.</param>
/// <param name="Search">Null where there is none, or its numbers outgrow 64 bits.</param>
internal sealed record BatchKernel(Pass? Usual, Pass? Search)
{
    /// <summary>With a wider margin, errors near the bound would send too many rows to the search.</summary>
    private const double WidestUsualMargin = 1.0 / 16;

    /// <summary>With a wider margin, so much of pure noise would go on to scalar code that a search in double is faster.</summary>
    private const double WidestSearchMargin = 1.0 / 100;

    /// <summary>The share of the shortest period by which a float may misplace a value. Past it, the value itself needs a double.</summary>
    private const double WidestEndMargin = 1.0 / 100;

    /// <summary>A kernel with a margin has slightly larger numbers than the one that the margin is measured on.</summary>
    private const double MarginHeadroom = 1.25;

    /// <summary>Products of a few numbers between this and its inverse stay well inside a float's exponents.</summary>
    private const double LargestInSingle = 1e9;

    /// <summary>The passes for the kernel's own types: integers, or doubles.</summary>
    public static BatchKernel Of(Plan plan, Kernel kernel) => In(plan, kernel, Element.Double);

    /// <summary>The passes for floats, which compute in float as far as that keeps the guarantee.</summary>
    public static BatchKernel OfSingles(Plan plan, Kernel kernel)
    {
        RoundingLedger rounding = kernel.Rounding;
        bool isModest = plan.Scheme.Channels.All(IsModest);
        if (isModest && rounding.FitsSingle)
        {
            return In(plan, kernel, Element.Single);
        }

        var margin = new Margin(rounding.SingleShare * MarginHeadroom, rounding.SingleEndError * MarginHeadroom);
        bool endsAreClear = !(margin.End > WidestEndMargin * plan.Scheme.Channels.Min(channel => channel.Period).ToDouble());
        bool mayScreen = isModest && plan.Search is not null && margin.Share <= WidestUsualMargin && endsAreClear;
        Kernel? screened = mayScreen ? Decoder.Build(plan, margin) : null;
        if (screened is null || screened.Rounding.SingleShare > margin.Share || screened.Rounding.SingleEndError > margin.End)
        {
            return Of(plan, kernel);
        }

        BatchKernel singles = In(plan, screened, Element.Single);
        return margin.Share <= WidestSearchMargin ? singles : singles with { Search = WholePass(plan, kernel, Element.Double) };
    }

    private static BatchKernel In(Plan plan, Kernel kernel, Element real)
    {
        Routine usual = kernel
            .Unsliced(kernel.ValueAndStatus)
            .Escaping(branch => Reduces(branch) || Searches(branch) ? Doubt(branch) : null);
        bool hasSearch = kernel.WithStatus.Body.OfType<When>().Any(Searches);
        return new BatchKernel(PassOf(plan, kernel, usual, real), hasSearch ? WholePass(plan, kernel, real) : null);
    }

    private static Pass? WholePass(Plan plan, Kernel kernel, Element real) =>
        PassOf(plan, kernel, kernel.WithStatus.Direct().Escaping(branch => Reduces(branch) ? branch.Condition : null), real);

    private static Pass? PassOf(Plan plan, Kernel kernel, Routine routine, Element real)
    {
        if (plan.Scheme.IsReal)
        {
            return new Pass(kernel, routine, real);
        }

        Width Needed(Node node) => node.Op == Op.Outside ? Widths.Of(0, node.Constant.Numerator) : node.Width;

        Width widest = routine.Nodes.Select(Needed).Aggregate(plan.ValueWidth, Widths.Wider);
        return widest == Width.Wide ? null : new Pass(kernel, routine, widest == Width.Int ? Element.Int32 : Element.Int64);
    }

    /// <summary>Vectors have no exact remainder of reals.</summary>
    private static bool Reduces(When branch) =>
        branch.Body.Any(statement => statement.Reads.Any(node => node is { Op: Op.Reduce, Kind: Kind.Real }));

    private static Node Doubt(When branch) => branch.Hints is { ScreensVectors: true, Screen: { } screen } ? screen : branch.Condition;

    private static bool Searches(When branch) => branch.Body.OfType<Call>().Any();

    private static bool IsModest(Channel channel)
    {
        Rational[] sizes = [channel.Period, channel.FullScale.Abs(), channel.Noise];
        return sizes.All(size => size.ToDouble() is > 1 / LargestInSingle and < LargestInSingle);
    }
}
