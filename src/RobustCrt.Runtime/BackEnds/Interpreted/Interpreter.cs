using RobustCrt.Kernels;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>Runs a slice of a kernel, with the same operations in the same order as the code that the generator prints for it.</summary>
internal sealed class Interpreter
{
    private readonly Dictionary<Node, Instruction> _stored = [];
    private readonly Step[] _steps;

    public Interpreter(Routine routine)
    {
        Inputs = [.. routine.Inputs.Select(Operand)];
        _steps = Compile(routine.Body);
        Outputs = [.. routine.Outputs.Select(Operand)];
    }

    /// <summary>Does one statement, and says whether the enclosing loop goes on.</summary>
    private delegate bool Step(Registers registers);

    public Instruction[] Inputs { get; }

    public Instruction[] Outputs { get; }

    /// <summary>This thread's registers, in which to set the inputs before <see cref="Run(Registers)"/>.</summary>
    public Registers Start() => Registers.AtLeast(_stored.Count);

    public void Run(Registers registers) => Run(_steps, registers);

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
            if (target.Node.Kind == Kind.Flag)
            {
                registers.Longs[target.Slot] = registers.Flag(value) ? 1 : 0;
            }
            else
            {
                registers.Store(target, value);
            }

            return true;
        };

    private static Step Branch(Instruction condition, Step[] body) => registers => !registers.Flag(condition) || Run(body, registers);

    private static Step Exit(Instruction condition) => registers => !registers.Flag(condition);

    private static Step Loop(int counter, long count, Step[] body) =>
        registers =>
        {
            for (registers.Longs[counter] = 1; registers.Longs[counter] <= count && Run(body, registers); )
            {
                registers.Longs[counter]++;
            }

            return true;
        };

    private Step[] Compile(IEnumerable<Statement> body) =>
        [
            .. body.SelectMany(statement =>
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
                    _ => Array.Empty<Step>(),
                }
            ),
        ];

    private IEnumerable<Step> Copies(IEnumerable<Node> targets, IEnumerable<Node> values) =>
        targets.Zip(values, (target, value) => Copy(Operand(target), Operand(value)));

    private Instruction Operand(Node node) =>
        node.Name is null ? Formula(node)
        : _stored.TryGetValue(node, out Instruction? known) ? known
        : _stored[node] = new Instruction(node, [], _stored.Count);

    private Instruction Formula(Node node) => new(node, [.. node.Operands.Select(Operand)], slot: -1);
}
