using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>The start of every decoder: takes any numbers, and leaves them small enough for the ranges that follow.</summary>
internal static class Readings
{
    /// <summary>Reals need no reduction while the squares of their turns add up to no more than this: three turns, for one alone.</summary>
    private const int LeastWindow = LongestTurns * LongestTurns;

    private const int LongestTurns = 3;

    /// <summary>A decoder's parameters, which may be any numbers until they are accepted.</summary>
    public static Node[] Inputs(KernelBuilder code, Plan plan) =>
        [.. plan.Scheme.Channels.Select((_, i) => Input(code.Kind, plan.ReadingWidth, Names.Indexed("r", i)))];

    /// <summary>A parameter that may be any number of its type. A wide one has no ends, and only has to be known to outgrow a long.</summary>
    public static Node Input(Kind kind, Width width, string name)
    {
        BigInteger most = width == Width.Int ? int.MaxValue : long.MaxValue;
        return new Node(Op.Stored, kind)
        {
            DeclaredWidth = width,
            Low = -most - 1,
            High = most,
        }.Named(name);
    }

    /// <summary>Reduces all the readings if any needs it.</summary>
    public static void Accept(KernelBuilder code, Scheme scheme, Node[] inputs)
    {
        Rational[] scales = Scales(scheme);
        Node unreduced = code.IsReal
            ? LeaveWindow(code, inputs, scales)
            : KernelBuilder.Or(inputs.Select((input, i) => code.Outside(input, 0, scales[i].Numerator - 1)));

        void Reduce()
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                code.Assign(inputs[i], code.Residue(inputs[i], scales[i]));
            }
        }

        code.Comment($"A reading is a residue, so any number will do.");
        code.When(unreduced, Reduce);
        AssumeReduced(code, scheme, inputs);
    }

    /// <summary>
    /// Reduces just the reals that are long. A reading is then the same number in every set of a plan with spares, so a
    /// batch can shorten it once for all of them.
    /// </summary>
    public static void Shorten(KernelBuilder code, Channel[] channels, Node[] inputs)
    {
        code.Comment($"A reading is a residue, so any number will do.");
        foreach ((Node input, Channel channel) in inputs.Zip(channels, (input, channel) => (input, channel)))
        {
            code.When(IsLong(code, input, channel), () => code.Assign(input, code.Residue(input, channel.FullScale.Abs())));
        }
    }

    /// <summary>The most that <see cref="Shorten"/> leaves as it is.</summary>
    public static Rational Longest(Channel channel) => LongestTurns * channel.FullScale.Abs();

    /// <summary>A flag that is set wherever <see cref="Shorten"/> would change a reading. The window is the cheaper test.</summary>
    public static Node MayBeLong(KernelBuilder code, Scheme scheme, Node[] inputs) =>
        Window(inputs.Length) == LeastWindow
            ? LeaveWindow(code, inputs, Scales(scheme))
            : KernelBuilder.Or(inputs.Select((input, i) => IsLong(code, input, scheme.Channels[i])));

    /// <summary>Gives the readings the ranges that they have once they are accepted.</summary>
    public static void AssumeReduced(KernelBuilder code, Scheme scheme, Node[] inputs)
    {
        Rational[] scales = Scales(scheme);
        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i].Low = 0;
            inputs[i].High = code.IsReal ? 0 : scales[i].Numerator - 1;
            inputs[i].Magnitude = Math.Sqrt(Window(inputs.Length)) * scales[i].ToDouble();
        }
    }

    /// <summary>Zero if some reals are all finite, and otherwise NaN.</summary>
    public static Sum ZeroOrNaN(KernelBuilder code, IEnumerable<Sum> reals) => Sum.Of(reals.Select(real => code.Product(real, 0)));

    /// <summary>The flag that some reals are all finite. NaN fails every comparison.</summary>
    public static Node ArePresent(KernelBuilder code, IEnumerable<Node> inputs) =>
        code.LessOrEqual(ZeroOrNaN(code, inputs.Select(input => (Sum)input)), 0);

    /// <summary>How many of some reals are not finite.</summary>
    public static Sum Gaps(KernelBuilder code, IEnumerable<Node> inputs) =>
        code.Let("gaps", Sum.Of(inputs.Select(input => (Sum)code.Select(ArePresent(code, [input]), 0, 1))));

    /// <summary>The readings in the value's unit, with their offsets taken off.</summary>
    public static Sum[] Positions(Scheme scheme, IReadOnlyList<Node> inputs) =>
        [.. scheme.Channels.Select((channel, i) => ((Sum)inputs[i] - channel.Offset) * channel.Scale)];

    private static Rational[] Scales(Scheme scheme) => [.. scheme.Channels.Select(channel => channel.FullScale.Abs())];

    /// <summary>Any number of readings within one turn of zero, as in [0, 2π) or (−π, π], stay inside the window.</summary>
    private static int Window(int readings) => Math.Max(LeastWindow, readings + 1);

    private static Node IsLong(KernelBuilder code, Node input, Channel channel) => code.Less(Longest(channel), code.Abs(input));

    /// <summary>In the first reading's unit, which saves the factors where all have the same full scale.</summary>
    private static Node LeaveWindow(KernelBuilder code, Node[] inputs, Rational[] scales)
    {
        Rational unit = scales[0] * scales[0];
        Sum squares = Sum.Of(inputs.Select((input, i) => code.Product(input, input) * (unit / (scales[i] * scales[i]))));
        return code.Less(Window(inputs.Length) * unit, squares);
    }
}
