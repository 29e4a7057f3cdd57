namespace RobustCrt.Kernels;

/// <summary>Statements that compute outputs from inputs.</summary>
internal sealed record Routine(IReadOnlyList<Node> Inputs, IReadOnlyList<Statement> Body, IReadOnlyList<Node> Outputs)
{
    /// <summary>Every statement, nested ones too, but not those of a routine that is called.</summary>
    public IEnumerable<Statement> Statements => Flatten(Body);

    /// <summary>Every node that appears in the code, some more than once.</summary>
    public IEnumerable<Node> Nodes =>
        Inputs
            .Concat(Statements.SelectMany(statement => statement.Reads.Concat(statement.Writes)))
            .Concat(Outputs.SelectMany(output => output.AsOperand()));

    public Routine? Callee => Statements.OfType<Call>().FirstOrDefault()?.Routine;

    public bool Escapes => Body.OfType<Escape>().Any();

    public static IEnumerable<Statement> Flatten(IEnumerable<Statement> body) =>
        body.SelectMany(statement => statement is Compound compound ? Flatten(compound.Body).Prepend(statement) : [statement]);

    /// <summary>Only the statements that some outputs need.</summary>
    public Routine Slice(params Node[] outputs)
    {
        HashSet<Node> live = [.. outputs.SelectMany(output => output.AsOperand())];
        while (true)
        {
            int known = live.Count;
            List<Statement> body = Keep(Body, live);
            if (live.Count == known)
            {
                return new Routine(Inputs, body, outputs);
            }
        }
    }

    /// <summary>
    /// Only the path that most readings take. Where the one branch merely reduces integers it stays, as
    /// a call would cost the caller's loop its registers.
    /// </summary>
    public Routine UsualPath() =>
        Inputs[0].Kind == Kind.Integer && Body.OfType<When>().Count() == 1
            ? this
            : (
                this with
                {
                    Body =
                    [
                        .. Body.Select(statement => statement is When branch ? new Escape(branch.Screen ?? branch.Condition) : statement),
                    ],
                }
            ).Slice([.. Outputs]);

    /// <summary>The operations on the longest path, or with <paramref name="always"/> on the path that every call takes.</summary>
    public long Operations(bool always = false) => Count(Body, always) + Outputs.SelectMany(output => output.AsOperand()).Sum(Inline);

    private static List<Statement> Keep(IReadOnlyList<Statement> body, HashSet<Node> live)
    {
        var kept = new List<Statement>();
        bool explained = true;
        foreach (Statement statement in body.Reverse())
        {
            Statement? survivor = statement switch
            {
                Comment => explained ? null : statement,
                BreakIf or Escape => statement,
                Compound compound => Keep(compound.Body, live) is { Count: > 0 } inner ? compound with { Body = inner } : null,
                _ => statement.Writes.Any(live.Contains) ? statement : null,
            };
            if (survivor is not null)
            {
                live.UnionWith(survivor.Reads);
                kept.Add(survivor);
                explained = survivor is Comment;
            }
        }

        kept.Reverse();
        return kept;
    }

    private static long Count(IEnumerable<Statement> body, bool always) =>
        body.Sum(statement =>
            statement.Reads.Sum(Inline)
            + statement switch
            {
                Define define => Own(define.Node),
                When branch => 1 + (always ? 0 : Count(branch.Body, always)),
                Repeat repeat => (long)repeat.Counter.High * (2 + Count(repeat.Body, always)),
                Call call => call.Routine.Operations(),
                _ => 0,
            }
        );

    private static long Inline(Node node) => node.Name is null ? Own(node) : 0;

    private static long Own(Node node) =>
        node.Op switch
        {
            Op.Sum => Math.Max(0, node.Operands.Length - (node.Constant.Sign == 0 ? 1 : 0))
                + node.Factors.Count(factor => factor.Abs() != 1),
            Op.Clamp => 4,
            _ => 1,
        };
}
