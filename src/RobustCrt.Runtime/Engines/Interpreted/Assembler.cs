using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Engines;

/// <summary>Turns a routine into a listing. Each expression becomes the number of the cell that holds it.</summary>
internal sealed class Assembler
{
    /// <summary>A wide constant is put together from pieces that fit a long.</summary>
    private const int PieceBits = 62;

    private readonly List<Instruction> _code = [];
    private readonly Dictionary<Node, int> _cells = [];
    private readonly HashSet<int> _variables = [];

    // What has been computed since the last assignment or the last place that a jump can reach.
    private readonly Dictionary<(Opcode, int, int, int, long), int> _known = [];
    private List<int> _breaks = [];

    /// <param name="routine">It may not escape.</param>
    /// <param name="isWide">Whether integer results go to wide cells.</param>
    public static Listing Assemble(Routine routine, bool isWide)
    {
        var self = new Assembler();
        foreach (Node input in routine.Inputs)
        {
            self._variables.Add(self._cells[input] = self.Append(Opcode.Input));
        }

        self.Assemble(routine.Body);
        int[] outputs = [.. routine.Outputs.Select(node => self.Operand(node, isWide && node.Kind == Kind.Integer))];
        return new Listing(routine.Inputs.Count, [.. self._code], outputs);
    }

    private static bool IsWide(Node node) => node.Kind == Kind.Integer && node.Width == Width.Wide;

    private static long Bits(double real) => BitConverter.DoubleToInt64Bits(real);

    private void Assemble(IEnumerable<Statement> body)
    {
        foreach (Statement statement in body)
        {
            switch (statement)
            {
                case Define define:
                    int cell = Formula(define.Node);
                    _cells[define.Node] = _variables.Contains(cell) ? Copy(cell, _code.Count, IsWide(define.Node)) : cell;
                    break;
                case Assign assign:
                    Assign(assign.Variable, Operand(assign.Value, IsWide(assign.Variable)), assign.Declares);
                    break;
                case When branch:
                    Assemble(branch);
                    break;
                case Repeat repeat:
                    Assemble(repeat);
                    break;
                case BreakIf exit:
                    _breaks.Add(Append(Opcode.JumpUnless, Not(Operand(exit.Condition))));
                    break;
                case Call call:
                    Bind(call.Routine.Inputs, call.Arguments);
                    Assemble(call.Routine.Body);
                    Bind(call.Results, call.Routine.Outputs);
                    break;
            }
        }
    }

    private void Assemble(When branch)
    {
        int skip = Append(Opcode.JumpUnless, Operand(branch.Condition));
        Assemble(branch.Body);
        Land(skip);
    }

    private void Assemble(Repeat repeat)
    {
        List<int> outer = _breaks;
        _breaks = [];
        Assign(repeat.Counter, Constant(1), declares: true);
        (int counter, int first) = (_cells[repeat.Counter], _code.Count);
        _known.Clear();
        Assemble(repeat.Body);
        Assign(repeat.Counter, Emit(Opcode.LongOffset, counter, k: 1), declares: false);
        int isDone = Emit(Opcode.LongOutside, counter, k: (long)repeat.Counter.High);
        Append(Opcode.JumpUnless, isDone, k: first - _code.Count - 1);
        _breaks.ForEach(Land);
        _breaks = outer;
    }

    private void Bind(IReadOnlyList<Node> names, IReadOnlyList<Node> values)
    {
        for (int i = 0; i < names.Count; i++)
        {
            _cells[names[i]] = Operand(values[i], IsWide(names[i]));
        }
    }

    private void Assign(Node variable, int value, bool declares)
    {
        if (declares)
        {
            _variables.Add(_cells[variable] = _code.Count);
        }
        else
        {
            _known.Clear();
        }

        Copy(value, _cells[variable], IsWide(variable));
    }

    /// <summary>Makes an earlier jump come here.</summary>
    private void Land(int jump)
    {
        _code[jump] = _code[jump] with { K = new Cell { Long = _code.Count - jump - 1 } };
        _known.Clear();
    }

    private int Operand(Node node, bool asWide = false)
    {
        int cell = node.Name is null ? Formula(node) : _cells[node];
        return IsWide(node) == asWide ? cell : Emit(asWide ? Opcode.Widen : Opcode.Narrow, cell);
    }

    private int Formula(Node node)
    {
        Node[] x = node.Operands;
        bool isWide = IsWide(node) || (node.Op is not (Op.Sum or Op.Product or Op.Select) && x.Any(IsWide));
        if (isWide)
        {
            int cell = WideFormula(node);
            return node.Kind == Kind.Integer && !IsWide(node) ? Emit(Opcode.Narrow, cell) : cell;
        }

        return node.Op switch
        {
            Op.Select => Emit(Opcode.Select, Operand(x[0]), Operand(x[1]), Operand(x[2])),
            Op.ToReal => Emit(Opcode.LongToReal, Operand(x[0])),
            _ => node.Kind == Kind.Real || x.Any(operand => operand.Kind == Kind.Real) ? RealFormula(node) : LongFormula(node),
        };
    }

    private int RealFormula(Node node)
    {
        int X(int i) => Operand(node.Operands[i]);
        int Real(double value) => Constant(Bits(value));
        int Choose(int left, int right, int ifLess, int otherwise) =>
            Emit(Opcode.Select, Emit(Opcode.Less, left, right), ifLess, otherwise);
        int Clamp(int value, (double Low, double High) ends)
        {
            (int low, int high) = (Real(ends.Low), Real(ends.High));
            return Choose(value, low, low, Choose(high, value, high, value));
        }

        return node.Op switch
        {
            Op.Sum => node.IsConstant ? Real(node.Constant.ToDouble()) : RealSum(node),
            Op.Product => Emit(Opcode.Multiply, X(0), X(1)),
            Op.Reduce => Emit(Opcode.Reduce, X(0), k: Bits(node.Constant.ToDouble())),
            Op.Round => Emit(Opcode.Round, X(0)),
            Op.Floor => Emit(Opcode.Floor, X(0)),
            Op.Abs => Emit(Opcode.Abs, X(0)),
            Op.Sign => Choose(X(0), Real(0), Real(-1), Real(1)),
            Op.Min => Emit(Opcode.Min, X(0), X(1)),
            Op.Max => Emit(Opcode.Max, X(0), X(1)),
            Op.Clamp => Clamp(X(0), RealEnds.Of(node, single: false)),
            Op.Less => Emit(Opcode.Less, X(0), X(1)),
            Op.LessOrEqual => Emit(Opcode.LessOrEqual, X(0), X(1)),
            _ => throw new InvalidOperationException($"{node.Op} is not defined on reals."),
        };
    }

    /// <summary>In the order of <see cref="RealSums"/>. A factor of ±1 multiplies exactly, so fusing it changes nothing.</summary>
    private int RealSum(Node node)
    {
        int Scaled(double factor, Node operand) => factor == 1 ? Operand(operand) : Emit(Opcode.Scale, Operand(operand), k: Bits(factor));
        int Add(int total, RealTerm term) =>
            term.IsProduct
                ? Emit(Opcode.MultiplyAdd, Scaled(term.Factor, term.Operand.Operands[0]), Operand(term.Operand.Operands[1]), total)
                : Emit(Opcode.AddScaled, Operand(term.Operand), total, k: Bits(term.Factor));

        RealTerm[] terms = [.. RealTerm.Of(node)];
        int sum = terms.Skip(1).Aggregate(Scaled(terms[0].Factor, terms[0].Operand), Add);
        return node.Constant.ToDouble() is var constant and not 0 ? Emit(Opcode.Offset, sum, k: Bits(constant)) : sum;
    }

    private int LongFormula(Node node)
    {
        int X(int i) => Operand(node.Operands[i]);
        long constant = Integers.Truncate(node.Constant.Numerator);
        bool isShift = node.Constant.Numerator.IsPowerOfTwo;
        return node.Op switch
        {
            Op.Flag or Op.Sum when node.Operands.Length == 0 => Constant(constant),
            Op.Sum => constant == 0 ? LongTerms(node) : Emit(Opcode.LongOffset, LongTerms(node), k: constant),
            Op.Product => Emit(Opcode.LongMultiply, X(0), X(1)),
            Op.Quotient when isShift => Emit(Opcode.LongShift, X(0), k: Math.Min(Integers.BitLength(node.Constant.Numerator) - 1, 63)),
            Op.Quotient => Emit(Opcode.LongDivide, X(0), k: constant),
            Op.Remainder when isShift => Emit(Opcode.LongMask, X(0), k: unchecked(constant - 1)),
            Op.Remainder or Op.Reduce => Emit(Opcode.LongReduce, X(0), k: constant),
            Op.Min or Op.And => Emit(Opcode.LongMin, X(0), X(1)),
            Op.Max or Op.Or => Emit(Opcode.LongMax, X(0), X(1)),
            Op.Not => Not(X(0)),
            Op.Less => Emit(Opcode.LongLess, X(0), X(1)),
            Op.Outside => Emit(Opcode.LongOutside, X(0), k: constant),
            _ => throw new InvalidOperationException($"{node.Op} is not defined on integers."),
        };
    }

    private int LongTerms(Node sum)
    {
        long Factor(int i) => Integers.Truncate(sum.Factors[i].Numerator);
        int total = Factor(0) == 1 ? Operand(sum.Operands[0]) : Emit(Opcode.LongScale, Operand(sum.Operands[0]), k: Factor(0));
        for (int i = 1; i < sum.Operands.Length; i++)
        {
            total = Emit(Opcode.LongAddScaled, Operand(sum.Operands[i]), total, k: Factor(i));
        }

        return total;
    }

    private int WideFormula(Node node)
    {
        int X(int i) => Operand(node.Operands[i], asWide: true);
        int AddTerm(int total, int i) => Emit(Opcode.WideMultiplyAdd, Wide(node.Factors[i].Numerator), X(i), total);
        int IsLess() => Emit(Opcode.WideLess, X(0), X(1));
        BigInteger constant = node.Constant.Numerator;
        int Quotient()
        {
            (BigInteger factor, int shift) = constant.IsPowerOfTwo
                ? new Reciprocal(1, Integers.BitLength(constant) - 1)
                : Reciprocal.OfWide(node);
            return Emit(Opcode.WideShift, Emit(Opcode.WideMultiplyAdd, X(0), Wide(factor), Wide(0)), k: shift);
        }

        return node.Op switch
        {
            Op.Sum => Enumerable.Range(0, node.Operands.Length).Aggregate(Wide(constant), AddTerm),
            Op.Product => Emit(Opcode.WideMultiplyAdd, X(0), X(1), Wide(0)),
            Op.Quotient => Quotient(),
            Op.Remainder => Emit(Opcode.WideMultiplyAdd, Quotient(), Wide(-constant), X(0)),
            Op.Min => Emit(Opcode.WideSelect, IsLess(), X(0), X(1)),
            Op.Max => Emit(Opcode.WideSelect, IsLess(), X(1), X(0)),
            Op.Select => Emit(Opcode.WideSelect, Operand(node.Operands[0]), X(1), X(2)),
            Op.Less => IsLess(),
            Op.ToReal => Emit(Opcode.WideToReal, X(0)),
            _ => throw new InvalidOperationException($"{node.Op} is not defined past 64 bits."),
        };
    }

    private int Wide(BigInteger number)
    {
        BigInteger piece = Integers.PowerOfTwo(PieceBits);
        return Widths.Of(number, number) == Width.Wide
            ? Emit(Opcode.WideMultiplyAdd, Wide(number >> PieceBits), Wide(piece), Wide(number & (piece - 1)))
            : Emit(Opcode.Widen, Constant((long)number));
    }

    private int Constant(long bits) => Emit(Opcode.Constant, k: bits);

    private int Not(int flag) => Emit(Opcode.LongLess, flag, Constant(1));

    private int Copy(int from, int to, bool isWide) => Append(isWide ? Opcode.WideCopy : Opcode.Copy, from, to);

    /// <summary>An instruction that only computes, unless a cell has its result already.</summary>
    private int Emit(Opcode code, int a = 0, int b = 0, int c = 0, long k = 0) =>
        _known.TryGetValue((code, a, b, c, k), out int cell) ? cell : _known[(code, a, b, c, k)] = Append(code, a, b, c, k);

    private int Append(Opcode code, int a = 0, int b = 0, int c = 0, long k = 0)
    {
        _code.Add(
            new Instruction
            {
                Code = code,
                A = a,
                B = b,
                C = c,
                K = new Cell { Long = k },
            }
        );
        return _code.Count - 1;
    }
}
