using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>The options of the attributes, for a <see cref="Reconstructor"/>.</summary>
/// <typeparam name="T"><see cref="long"/> for moduli, and <see cref="double"/> for periods and frequencies.</typeparam>
public sealed class ReconstructorOptions<T>
    where T : struct
{
    /// <inheritdoc cref="ModuliAttribute.Min"/>
    public T? Min { get; set; }

    /// <inheritdoc cref="ModuliAttribute.Max"/>
    public T? Max { get; set; }

    /// <inheritdoc cref="ReconstructionAttribute.Method"/>
    public ReconstructionMethod Method { get; set; }

    /// <summary>The largest error expected, inclusive. Readings further off are <see cref="ReconstructionStatus.Inconsistent"/>.</summary>
    public double? Tolerance { get; set; }

    /// <inheritdoc cref="ReconstructionAttribute.Sigma"/>
    public double? Sigma { get; set; }

    /// <inheritdoc cref="ReconstructionAttribute.Spares"/>
    public int Spares { get; set; }

    /// <inheritdoc cref="ReconstructionAttribute.Noise"/>
    public IReadOnlyList<double>? Noise { get; set; }

    /// <summary>The reading that equals one whole period. For moduli it has to divide each of them.</summary>
    public double? FullScale { get; set; }

    /// <summary>Each reading's own full scale, in place of <see cref="FullScale"/>. Negative where it counts backwards.</summary>
    public IReadOnlyList<double>? FullScales { get; set; }

    /// <summary>What each reading shows at the value 0.</summary>
    public IReadOnlyList<T>? Offsets { get; set; }

    /// <summary>For frequencies: the length over which their cycles are counted. 1 by default.</summary>
    public double? Span { get; set; }

    /// <summary>The stages, as <see cref="ModuliGroupAttribute"/> declares them.</summary>
    public IList<ReconstructorGroup> Groups { get; } = [];

    /// <exception cref="DeclarationException">An option does not apply, or does not have one number for each reading.</exception>
    internal Declaration Declare(DeclarationKind kind, IReadOnlyList<T> sizes, Func<T, Number> number)
    {
        if (kind != DeclarationKind.Frequencies && Span is not null)
        {
            throw new DeclarationException(FindingKind.BadOption, default, $"Span applies only to frequencies");
        }

        Declaration declaration = Declaration.Of(kind, sizes.Select(number)) with
        {
            Groups = new(Groups.Select(group => new GroupDeclaration(new(group.Members.Select(GroupMember.From)), group.Name))),
            Method = Method,
            Min = Min is { } min ? number(min) : null,
            Max = Max is { } max ? number(max) : null,
            Tolerance = Tolerance,
            Noise = Noise is null ? null : new(Noise),
            FullScale = FullScale,
            Span = Span,
            Sigma = Sigma,
            Spares = Spares,
        };
        return declaration.WithLists(FullScales?.Select(scale => (Number)scale).ToArray(), Offsets?.Select(number).ToArray());
    }
}
