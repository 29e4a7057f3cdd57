namespace RobustCrt.Kernels;

/// <summary>Statements that compute outputs from inputs.</summary>
internal sealed record Routine(IReadOnlyList<Node> Inputs, IReadOnlyList<Statement> Body, IReadOnlyList<Node> Outputs)
{
    /// <summary>What printed code calls a routine that others call.</summary>
    public string Name { get; init; } = "";

    /// <summary>Every statement, nested ones too, but not those of a routine that is called.</summary>
    public IEnumerable<Statement> Statements => Flatten(Body);

    /// <summary>Every routine that it calls, directly or not, each after those that it calls itself.</summary>
    public IEnumerable<Routine> Callees =>
        Statements.OfType<Call>().SelectMany(call => call.Routine.Callees.Append(call.Routine)).Distinct();

    /// <summary>Every node that appears in its code or in that of its callees, some more than once.</summary>
    public IEnumerable<Node> Nodes => Callees.Append(this).SelectMany(routine => routine.OwnNodes);

    public bool Escapes => Statements.OfType<Escape>().Any();

    private IEnumerable<Node> OwnNodes =>
        Inputs
            .Concat(Statements.SelectMany(statement => statement.Reads.Concat(statement.Writes)))
            .Concat(Outputs.SelectMany(output => output.AsOperand()));

    public static List<Statement> Flatten(IEnumerable<Statement> body)
    {
        var all = new List<Statement>();
        foreach (Statement statement in body)
        {
            all.Add(statement);
            if (statement is Compound compound)
            {
                all.AddRange(Flatten(compound.Body));
            }
        }

        return all;
    }

    /// <summary>Only the statements that some outputs need.</summary>
    public Routine Slice(params Node[] outputs)
    {
        // A loop can read what a later statement of it writes, so this goes on until nothing more comes alive.
        HashSet<Node> live = [.. outputs.SelectMany(output => output.AsOperand())];
        while (true)
        {
            int known = live.Count;
            List<Statement> body = Keep(Body, live);
            if (live.Count == known)
            {
                return this with { Body = body, Outputs = outputs };
            }
        }
    }

    /// <summary>The same with an <see cref="Escape"/> in place of some of its outermost branches.</summary>
    /// <param name="escapeOf">The flag on which to escape from a branch, or null to keep it.</param>
    public Routine Escaping(Func<When, Node?> escapeOf)
    {
        Dictionary<When, Node?> flags = Body.OfType<When>().ToDictionary(branch => branch, escapeOf);

        // Past a screen, the flag that it stands for is known to be clear.
        HashSet<Node> screened =
        [
            .. flags.Where(each => each.Value is not null && each.Value != each.Key.Condition).Select(each => each.Key.Condition),
        ];
        Statement Replace(Statement statement) =>
            statement switch
            {
                When branch when flags[branch] is { } flag => new Escape(flag),
                Assign { Declares: true } assign when screened.Contains(assign.Variable) => assign with
                {
                    Value = KernelBuilder.Flag(false),
                },
                _ => statement,
            };

        return (this with { Body = [.. Body.Select(Replace)] }).Slice([.. Outputs]);
    }

    /// <summary>The same for readings that are expected to need the branches: one that stands alone is always taken, in place of the first try.</summary>
    public Routine Direct()
    {
        When[] taken = [.. Body.OfType<When>().Where(branch => branch.Hints.StandsAlone)];
        HashSet<Node> overwritten = [.. taken.SelectMany(branch => branch.Body.OfType<Assign>()).Select(assign => assign.Variable)];
        IEnumerable<Statement> Replace(Statement statement) =>
            statement switch
            {
                When branch when taken.Contains(branch) => branch.Body.Select(inner =>
                    inner is Assign assign ? assign with { Declares = true } : inner
                ),
                Assign assign when overwritten.Contains(assign.Variable) => [],
                _ => [statement],
            };

        // Nothing that the first try defined is read after its branch, as it may no longer hold by then.
        return (this with { Body = [.. Body.SelectMany(Replace)] }).Slice([.. Outputs]);
    }

    /// <summary>
    /// Only the path that most readings take. Where the one branch merely reduces integers it stays, as
    /// a call would cost the caller's loop its registers.
    /// </summary>
    public Routine UsualPath() =>
        Inputs[0].Kind == Kind.Integer && Body.OfType<When>().Count() == 1
            ? Slice([.. Outputs])
            : Escaping(branch => branch.Hints.Screen ?? branch.Condition);

    /// <summary>The operations on the longest path, or with <paramref name="always"/> on the path that every call takes.</summary>
    public long Operations(bool always = false) => Count(Body, always) + Outputs.SelectMany(output => output.AsOperand()).Sum(Inline);

    private static List<Statement> Keep(IReadOnlyList<Statement> body, HashSet<Node> live)
    {
        var kept = new List<Statement>();

        // A comment stays only if something that it explains does.
        bool explained = true;
        for (int i = body.Count - 1; i >= 0; i--)
        {
            Statement? survivor = body[i] switch
            {
                Comment => explained ? null : body[i],
                BreakIf or Escape => body[i],
                Compound compound => Keep(compound.Body, live) is { Count: > 0 } inner ? compound with { Body = inner } : null,
                _ => body[i].Writes.Any(live.Contains) ? body[i] : null,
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
        body.Sum(statement => statement.Reads.Sum(Inline) + Own(statement, always));

    /// <summary>A branch counts for one, and each turn of a loop for two.</summary>
    private static long Own(Statement statement, bool always) =>
        statement switch
        {
            Define define => Own(define.Node),
            Escape or BreakIf => 1,
            When branch => 1 + (always ? 0 : Count(branch.Body, always)),
            Repeat repeat => (long)repeat.Counter.High * (2 + Count(repeat.Body, always)),
            Call call => call.Routine.Operations(),
            _ => 0,
        };

    private static long Inline(Node node) => node.Name is null ? Own(node) : 0;

    private static long Own(Node node)
    {
        int terms = node.Operands.Length + (node.Constant.Sign == 0 ? 0 : 1);
        return node.Op switch
        {
            Op.Sum => Math.Max(0, terms - 1) + node.Factors.Count(factor => factor.Abs() != 1),

            // Two comparisons and two choices.
            Op.Clamp => 4,
            _ => 1,
        };
    }
}
