using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// How one type's code holds integers past 64 bits. Values that fit a long must not touch the heap, so
/// their intermediates use a generated struct of 256 bits wherever that is enough.
/// </summary>
internal sealed class WideIntegers
{
    private const string Struct = "__Crt.Kernel.Wide";

    /// <summary>The struct compares by subtracting, which needs a bit besides the sign.</summary>
    private const int MostBits = 254;

    /// <summary>Division multiplies by a reciprocal that is a bit or two longer than the dividend.</summary>
    private const int MostDividendBits = 126;

    private readonly Dictionary<BigInteger, string> _constants = [];
    private readonly List<string> _fields = [];

    /// <param name="plan">The type's plan.</param>
    /// <param name="kernel">Its kernel.</param>
    /// <param name="others">Its other routines.</param>
    public WideIntegers(Plan plan, Kernel kernel, params Routine[] others)
    {
        static bool TouchesWide(Node node) =>
            node.Kind == Kind.Integer && (node.Width == Width.Wide || node.Operands.Any(operand => operand.Width == Width.Wide));

        static bool OutgrowsStruct(Node node)
        {
            bool divides = node.Op is Op.Quotient or Op.Remainder && !node.Constant.Numerator.IsPowerOfTwo;
            return node.Bits > MostBits || (divides && node.Operands[0].Bits > MostDividendBits);
        }

        Node[] wide = plan.Scheme.IsReal
            ? []
            :
            [
                .. others
                    .Append(kernel.Slice([.. kernel.ValueAndStatus, Output.Residual, Output.Folds]))
                    .SelectMany(routine => routine.Nodes)
                    .Where(TouchesWide),
            ];
        UsesBigInteger = !plan.Scheme.IsReal && (plan.ValueWidth == Width.Wide || wide.Any(OutgrowsStruct));
        UsesStruct = !UsesBigInteger && wide.Length > 0;
    }

    public bool IsUsed => UsesBigInteger || UsesStruct;

    public bool UsesBigInteger { get; }

    public bool UsesStruct { get; }

    public string Type => UsesBigInteger ? ApiTypes.BigInteger : Struct;

    public string Literal(BigInteger value)
    {
        if (Widths.Of(value, value) != Width.Wide)
        {
            return Literals.Digits(value) + "L";
        }

        if (!UsesBigInteger)
        {
            return $"new {Struct}({string.Join(", ", Enumerable.Range(0, 4).Select(i => Spelling.Unsigned((value >> (64 * i)) & ulong.MaxValue, Width.Long)))})";
        }

        if (!_constants.TryGetValue(value, out string? name))
        {
            _constants[value] = name = Names.Indexed("Constant", _constants.Count);
            _fields.Add($"internal static readonly {ApiTypes.BigInteger} {name} = {Spelling.Big(value)};");
        }

        return "__Crt.Kernel." + name;
    }

    /// <summary>The quotient or remainder of a dividend that is not negative.</summary>
    public Code Divide(Node node, Code dividend)
    {
        BigInteger divisor = node.Constant.Numerator;
        if (UsesBigInteger)
        {
            return new(
                $"{dividend.At(Binding.Multiplicative)} {(node.Op == Op.Quotient ? "/" : "%")} {Literal(divisor)}",
                Binding.Multiplicative
            );
        }

        (BigInteger factor, int shift) = Reciprocal.OfWide(node);
        string reciprocal = $"{Literal(factor)}, {Literals.Digits(shift)}";
        return node.Op == Op.Quotient
            ? $"{Struct}.Quotient({dividend}, {reciprocal})"
            : $"{Struct}.Remainder({dividend}, {Literal(divisor)}, {reciprocal})";
    }

    /// <summary>Writes what the code printed so far refers to.</summary>
    public void WriteSupport(SourceWriter writer)
    {
        if (UsesStruct || _fields.Count > 0)
        {
            writer.BlankLine();
            writer.Lines(UsesStruct ? PrintedSource.Of("Wide.cs") : string.Join("\n", _fields));
        }
    }
}
