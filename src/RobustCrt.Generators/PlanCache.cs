using System.Collections.Concurrent;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Plans;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.Generators;

/// <summary>What planning made of a declaration.</summary>
internal abstract record Compiled
{
    public sealed record Invalid(Finding Error) : Compiled;

    public sealed record Valid : Compiled
    {
        // A kernel is many times the size of its plan and is printed once, so it is not kept alive.
        private readonly WeakReference<Kernel> _kernel;
        private IReadOnlyList<Finding>? _advice;

        /// <exception cref="DeclarationException">The plan has no kernel that keeps its guarantee.</exception>
        public Valid(Plan plan) => (Plan, _kernel) = (plan, new WeakReference<Kernel>(Decoder.Build(plan)));

        public Plan Plan { get; }

        public Kernel Kernel => _kernel.TryGetTarget(out Kernel? kernel) ? kernel : Decoder.Build(Plan);

        /// <summary>Worked out on first use, since only the analyzer wants it.</summary>
        public IReadOnlyList<Finding> Advice(CancellationToken cancellation) => _advice ??= Advisor.Advise(Plan, cancellation);
    }
}

/// <summary>
/// Lets the generator, the analyzer and the fixes share one planning of each declaration. The keys are
/// plain values, so no compilation is kept alive.
/// </summary>
internal static class PlanCache
{
    /// <summary>An editor sees a new declaration at each keystroke in an attribute, so the cache starts afresh past this size.</summary>
    private const int Capacity = 2048;

    private static readonly ConcurrentDictionary<Declaration, Compiled> Known = new();

    public static Compiled Get(Declaration declaration, CancellationToken cancellation)
    {
        if (Known.TryGetValue(declaration, out Compiled? known))
        {
            return known;
        }

        if (Known.Count >= Capacity)
        {
            Known.Clear();
        }

        return Known.GetOrAdd(declaration, Compile(declaration, cancellation));
    }

    private static Compiled Compile(Declaration declaration, CancellationToken cancellation)
    {
        try
        {
            Plan plan = Planner.Plan(declaration, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return new Compiled.Valid(plan);
        }
        catch (DeclarationException error)
        {
            return new Compiled.Invalid(error.Finding);
        }
    }
}
