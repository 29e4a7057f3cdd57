using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Decoders;

/// <summary>The start of every decoder: takes any numbers, and leaves them small enough for the ranges that follow.</summary>
internal static class Readings
{
    public static Node[] Accept(KernelBuilder code, Scheme scheme, Width width)
    {
        Rational[] scales = [.. scheme.Channels.Select(channel => channel.FullScale.Abs())];
        Node[] inputs =
        [
            .. scales.Select(
                (_, i) =>
                    new Node(Op.Stored, code.Kind)
                    {
                        DeclaredWidth = width,
                        Low = width == Width.Int ? int.MinValue : long.MinValue,
                        High = width == Width.Int ? int.MaxValue : long.MaxValue,
                    }.Named(Names.Indexed("r", i))
            ),
        ];

        // Reals need no reduction while their turns have a small sum of squares, as any in [0, 2π) or (−π, π] do.
        int window = Math.Max(9, inputs.Length + 1);
        code.Comment($"A reading is a residue, so any number will do.");
        code.When(
            code.IsReal
                ? code.Less(
                    window * scales[0] * scales[0],
                    Sum.Of(inputs.Select((input, i) => code.Product(input, input) * (scales[0] * scales[0] / (scales[i] * scales[i]))))
                )
                : KernelBuilder.Or(inputs.Select((input, i) => code.Outside(input, 0, scales[i].Numerator - 1))),
            () =>
            {
                for (int i = 0; i < inputs.Length; i++)
                {
                    code.Assign(inputs[i], code.Residue(inputs[i], scales[i]));
                }
            }
        );

        for (int i = 0; i < inputs.Length; i++)
        {
            (inputs[i].Low, inputs[i].High) = (0, code.IsReal ? 0 : scales[i].Numerator - 1);
            inputs[i].Magnitude = Math.Sqrt(window) * scales[i].ToDouble();
        }

        return inputs;
    }

    /// <summary>The readings in the value's unit, with their offsets taken off.</summary>
    public static Sum[] Positions(Scheme scheme, IReadOnlyList<Node> inputs) =>
        [.. scheme.Channels.Select((channel, i) => ((Sum)inputs[i] - channel.Offset) * channel.Scale)];
}
