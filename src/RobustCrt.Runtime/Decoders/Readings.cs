using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Decoders;

/// <summary>The start of every decoder: takes any numbers, and leaves them small enough for the ranges that follow.</summary>
internal static class Readings
{
    /// <summary>Reals need no reduction while the squares of their turns add up to no more than this: three turns, for one alone.</summary>
    private const int LeastWindow = 9;

    public static Node[] Accept(KernelBuilder code, Scheme scheme, Width width)
    {
        Rational[] scales = [.. scheme.Channels.Select(channel => channel.FullScale.Abs())];
        Node[] inputs = [.. scales.Select((_, i) => Input(code.Kind, width, i))];

        // Any number of readings within one turn of zero, as in [0, 2π) or (−π, π], stay inside the window.
        int window = Math.Max(LeastWindow, inputs.Length + 1);
        Node unreduced = code.IsReal
            ? LeaveWindow(code, inputs, scales, window)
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
        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i].Low = 0;
            inputs[i].High = code.IsReal ? 0 : scales[i].Numerator - 1;
            inputs[i].Magnitude = Math.Sqrt(window) * scales[i].ToDouble();
        }

        return inputs;
    }

    /// <summary>The readings in the value's unit, with their offsets taken off.</summary>
    public static Sum[] Positions(Scheme scheme, IReadOnlyList<Node> inputs) =>
        [.. scheme.Channels.Select((channel, i) => ((Sum)inputs[i] - channel.Offset) * channel.Scale)];

    private static Node Input(Kind kind, Width width, int index)
    {
        var input = new Node(Op.Stored, kind)
        {
            DeclaredWidth = width,
            Low = width == Width.Int ? int.MinValue : long.MinValue,
            High = width == Width.Int ? int.MaxValue : long.MaxValue,
        };
        return input.Named(Names.Indexed("r", index));
    }

    /// <summary>In the first reading's unit, which saves the factors where all have the same full scale.</summary>
    private static Node LeaveWindow(KernelBuilder code, Node[] inputs, Rational[] scales, int window)
    {
        Rational unit = scales[0] * scales[0];
        Sum squares = Sum.Of(inputs.Select((input, i) => code.Product(input, input) * (unit / (scales[i] * scales[i]))));
        return code.Less(window * unit, squares);
    }
}
