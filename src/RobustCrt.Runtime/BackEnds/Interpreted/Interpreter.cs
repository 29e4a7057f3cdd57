using RobustCrt.Kernels;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>Runs a slice of a kernel, with the same operations in the same order as the code that the generator prints for it.</summary>
internal sealed class Interpreter
{
    private readonly Dictionary<Node, Instruction> _stored = [];
    private readonly Instruction[] _inputs;
    private readonly Step[] _steps;

    public Interpreter(Routine routine)
    {
        _inputs = [.. routine.Inputs.Select(Operand)];
        _steps = Compile(routine.Body);
        Outputs = [.. routine.Outputs.Select(Operand)];
    }

    /// <summary>Does one statement, and says whether the enclosing loop goes on.</summary>
    private delegate bool Step(Registers registers);

    public Instruction[] Outputs { get; }

    /// <summary>Returns this thread's registers, from which to read the outputs before its next run.</summary>
    /// <param name="readings">The first inputs.</param>
    public Registers Run<T>(ReadOnlySpan<T> readings)
        where T : struct
    {
        Registers registers = Registers.AtLeast(_stored.Count);
        for (int i = 0; i < _inputs.Length; i++)
        {
            if (_inputs[i].Storage == Storage.Double)
            {
                registers.Doubles[_inputs[i].Slot] = Scalars.ToDouble(readings[i]);
            }
            else
            {
                registers.Longs[_inputs[i].Slot] = Scalars.ToLong(readings[i]);
            }
        }

        Run(_steps, registers);
        return registers;
    }

    private static bool Run(Step[] steps, Registers registers)
    {
        foreach (Step step in steps)
        {
            if (!step(registers))
            {
                return false;
            }
        }

        return true;
    }

    private static Step Copy(Instruction target, Instruction value) =>
        registers =>
        {
            registers.Store(target, value);
            return true;
        };

    private static Step Branch(Instruction condition, Step[] body) => registers => !registers.Flag(condition) || Run(body, registers);

    private static Step Exit(Instruction condition) => registers => !registers.Flag(condition);

    private static Step Loop(int counter, long count, Step[] body) =>
        registers =>
        {
            registers.Longs[counter] = 1;
            while (registers.Longs[counter] <= count && Run(body, registers))
            {
                registers.Longs[counter]++;
            }

            return true;
        };

    private Step[] Compile(IEnumerable<Statement> body) => [.. body.SelectMany(Compile)];

    private Step[] Compile(Statement statement) =>
        statement switch
        {
            Define define => [Copy(Operand(define.Node), Formula(define.Node))],
            Assign assign => [Copy(Operand(assign.Variable), Operand(assign.Value))],
            When branch => [Branch(Operand(branch.Condition), Compile(branch.Body))],
            Repeat repeat => [Loop(Operand(repeat.Counter).Slot, (long)repeat.Counter.High, Compile(repeat.Body))],
            BreakIf exit => [Exit(Operand(exit.Condition))],
            Call call =>
            [
                .. Copies(call.Routine.Inputs, call.Arguments),
                .. Compile(call.Routine.Body),
                .. Copies(call.Results, call.Routine.Outputs),
            ],
            _ => [],
        };

    private IEnumerable<Step> Copies(IEnumerable<Node> targets, IEnumerable<Node> values) =>
        targets.Zip(values, (target, value) => Copy(Operand(target), Operand(value)));

    private Instruction Operand(Node node)
    {
        if (node.Name is null)
        {
            return Formula(node);
        }

        if (!_stored.TryGetValue(node, out Instruction? stored))
        {
            stored = new Instruction(node, slot: _stored.Count);
            _stored[node] = stored;
        }

        return stored;
    }

    private Instruction Formula(Node node) => new(node, [.. node.Operands.Select(Operand)]);
}
