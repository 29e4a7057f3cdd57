using System.Linq.Expressions;

namespace RobustCrt.Engines;

/// <summary>The locals and the loops of one expression tree.</summary>
internal sealed class Trees
{
    private readonly Dictionary<object, ParameterExpression> _locals = [];
    private LabelTarget? _exit;

    public static Expression Sequence(IEnumerable<Expression> steps) =>
        Expression.Block(typeof(void), steps.DefaultIfEmpty(Expression.Empty()));

    /// <summary>The local that stands for something.</summary>
    public ParameterExpression Local(object named, Type type)
    {
        if (!_locals.TryGetValue(named, out ParameterExpression? local))
        {
            local = Expression.Variable(type);
            _locals[named] = local;
        }

        return local;
    }

    /// <summary>Some steps with all the locals that have been named.</summary>
    public Expression Scope(params Expression[] steps) => Expression.Block(_locals.Values, steps);

    /// <summary>A loop that runs at least once, and goes on while the counter is below an end.</summary>
    public Expression Loop(ParameterExpression counter, Expression first, Expression step, Expression end, Func<Expression> body)
    {
        LabelTarget? outer = _exit;
        LabelTarget exit = Expression.Label();
        LabelTarget top = Expression.Label();
        _exit = exit;
        Expression inner = body();
        _exit = outer;
        return Sequence([
            Expression.Assign(counter, first),
            Expression.Label(top),
            inner,
            Expression.AddAssign(counter, step),
            Expression.IfThen(Expression.LessThan(counter, end), Expression.Goto(top)),
            Expression.Label(exit),
        ]);
    }

    public Expression BreakIf(Expression condition) =>
        Expression.IfThen(condition, Expression.Goto(_exit ?? throw new InvalidOperationException("There is no loop to leave.")));
}
