using RobustCrt.Decoders;
using RobustCrt.Kernels;

namespace RobustCrt.Lanes;

/// <summary>
/// Turns a pass into steps on vectors. A branch runs for all lanes, and what it sets outside itself is blended in under
/// its mask. A loop goes on while any lane needs it, and a call is written out in place.
/// </summary>
internal sealed class LaneLowering
{
    private readonly Element _type;
    private readonly LaneFormulas _formulas;
    private readonly Dictionary<Node, Lane> _known = [];

    // The masks of the branches around the current statement, and how many of them were open where each variable was declared.
    private readonly List<Lane> _masks = [];
    private readonly Dictionary<Node, int> _depths = [];
    private List<LaneStep> _steps = [];
    private LaneLocal? _doubtful;

    private LaneLowering(Element type, bool hasNet9Math, bool singleResult)
    {
        _type = type;
        _formulas = new LaneFormulas(type, hasNet9Math, singleResult, node => _known[node], Declare);
    }

    /// <param name="pass">What to lower.</param>
    /// <param name="readings">The number of readings.</param>
    /// <param name="hasNet9Math">Whether the newer vector methods may be used.</param>
    /// <param name="singleResult">Whether the value ends up as a float.</param>
    public static LaneProgram Lower(Pass pass, int readings, bool hasNet9Math, bool singleResult) =>
        new LaneLowering(pass.Lane, hasNet9Math, singleResult).Lower(pass, readings);

    private LaneProgram Lower(Pass pass, int readings)
    {
        LaneLocal[] inputs = [.. pass.Routine.Inputs.Take(readings).Select(Bind)];
        LaneLocal? leads = pass.Routine.Inputs.Skip(readings).Select(BindInt).SingleOrDefault();
        bool startsWithEscape = pass.Routine.Body.FirstOrDefault(statement => statement is not Comment) is Escape;
        if (pass.Routine.Escapes && !startsWithEscape)
        {
            _doubtful = Declare("doubtful", _formulas.Flag(false));
        }

        // What follows the last statement that the value needs is for the status alone.
        IReadOnlyList<Statement> body = pass.Routine.Body;
        HashSet<Node> forValue = [.. pass.Routine.Slice(pass.Kernel[Output.Value]).Statements.SelectMany(statement => statement.Writes)];
        bool IsForStatus(Statement statement) => statement is Comment || (statement is Define define && !forValue.Contains(define.Node));

        int shared = body.Count - body.Reverse().TakeWhile(IsForStatus).Count();
        Lower(body.Take(shared));
        Lane estimate = _formulas.Operand(pass.Kernel[Output.Value]);
        LaneLocal value = estimate as LaneLocal ?? Declare("result", estimate);
        List<LaneStep> valueSteps = _steps;
        List<LaneStep> statusSteps = Nested(() => Lower(body.Skip(shared)));
        Lane misses = _formulas.Operand(pass.Kernel[Output.Inconsistent]);
        if (pass.Set is not { } set)
        {
            return new LaneProgram(inputs, valueSteps, value, _doubtful, statusSteps, Status(misses, value));
        }

        // A set settles only the rows on which it agrees.
        _steps.AddRange(statusSteps);
        LaneLocal left = Declare("left", _doubtful is null ? misses : _doubtful | misses);
        ReconstructionStatus agreed = set.Dropped == 0 ? ReconstructionStatus.Ok : ReconstructionStatus.Recovered;
        return new LaneProgram(inputs, _steps, value, left, [], _type.Signed().SplatWhole((int)agreed))
        {
            Leads = leads,
            Unsure = _doubtful,
        };
    }

    private Lane Status(Lane misses, Lane value)
    {
        Element codes = _type.Signed();
        Lane Code(ReconstructionStatus status) => codes.SplatWhole((int)status);

        Lane status = misses.As(codes) & Code(ReconstructionStatus.Inconsistent);
        if (!_type.IsReal())
        {
            return status;
        }

        // Only NaN fails this.
        Lane isNumber = new Operation("LessThanOrEqual", value, value).As(codes);
        return Lane.Select(isNumber, status, Code(ReconstructionStatus.InvalidInput));
    }

    private void Lower(IEnumerable<Statement> body)
    {
        foreach (Statement statement in body)
        {
            switch (statement)
            {
                case Comment comment:
                    _steps.Add(new Remark(comment.Text));
                    break;
                case Define define:
                    _known[define.Node] = Declare(define.Node.Name ?? "", _formulas.Formula(define.Node));
                    break;
                case Assign assign:
                    Lower(assign);
                    break;
                case When branch:
                    Lower(branch);
                    break;
                case Repeat repeat:
                    LaneLocal counter = BindInt(repeat.Counter);
                    _steps.Add(new CountedLoop(counter, (int)repeat.Counter.High, Nested(() => Lower(repeat.Body))));
                    break;
                case BreakIf exit:
                    _steps.Add(new BreakUnless(Within(~_formulas.Operand(exit.Condition))));
                    break;
                case Escape escape when _doubtful is null:
                    _doubtful = Declare("doubtful", _formulas.Operand(escape.Condition));
                    break;
                case Escape escape:
                    _steps.Add(new SetLocal(_doubtful, _doubtful | Within(_formulas.Operand(escape.Condition)), Declares: false));
                    break;
                case Call call:
                    Lower(call);
                    break;
            }
        }
    }

    private void Lower(Assign assign)
    {
        Lane value = _formulas.Operand(assign.Value);
        if (assign.Declares)
        {
            _steps.Add(new SetLocal(Bind(assign.Variable), value, Declares: true));
            return;
        }

        var variable = (LaneLocal)_known[assign.Variable];
        Lane? mask = _masks.Skip(_depths[assign.Variable]).Aggregate((Lane?)null, (all, each) => all is null ? each : all & each);
        _steps.Add(new SetLocal(variable, mask is null ? value : Lane.Select(mask, value, variable), Declares: false));
    }

    private void Lower(When branch)
    {
        // The mask is a copy, since the branch may set the variable that it tests.
        bool isOutermost = _masks.Count == 0;
        _masks.Add(Declare(isOutermost ? "needed" : "chosen", _formulas.Operand(branch.Condition)));
        bool onlyAssigns = branch.Body.All(statement => statement is Assign);
        if (onlyAssigns && !branch.Hints.IsRare && !(isOutermost && branch.Body.Count > 2))
        {
            // A few blends are cheaper than a jump that the processor cannot predict.
            Lower(branch.Body);
        }
        else
        {
            _steps.Add(new IfAny(_masks.Aggregate((all, each) => all & each), Nested(() => Lower(branch.Body))));
        }

        _masks.RemoveAt(_masks.Count - 1);
    }

    private void Lower(Call call)
    {
        for (int i = 0; i < call.Arguments.Count; i++)
        {
            _known[call.Routine.Inputs[i]] = _formulas.Operand(call.Arguments[i]);
        }

        Lower(call.Routine.Body);
        for (int i = 0; i < call.Results.Count; i++)
        {
            _known[call.Results[i]] = _formulas.Operand(call.Routine.Outputs[i]);
        }
    }

    /// <summary>A flag, in just the lanes that are in the open branches.</summary>
    private Lane Within(Lane flag) => _masks.Aggregate(flag, (all, mask) => all & mask);

    private LaneLocal Bind(Node variable)
    {
        var local = new LaneLocal(_type, variable.Name ?? "");
        _known[variable] = local;
        _depths[variable] = _masks.Count;
        return local;
    }

    /// <summary>A number that is the same in every lane.</summary>
    private LaneLocal BindInt(Node number)
    {
        var local = new LaneLocal(Element.Int32, number.Name ?? "");
        _known[number] = new CounterSplat(_type, local);
        return local;
    }

    private LaneLocal Declare(string name, Lane value)
    {
        var local = new LaneLocal(value.Type, name);
        _steps.Add(new SetLocal(local, value, Declares: true));
        return local;
    }

    private List<LaneStep> Nested(Action build)
    {
        List<LaneStep> outer = _steps;
        List<LaneStep> inner = [];
        _steps = inner;
        build();
        _steps = outer;
        return inner;
    }
}
