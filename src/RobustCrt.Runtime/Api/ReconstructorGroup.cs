namespace RobustCrt;

/// <summary>One stage of a <see cref="Reconstructor"/>, as <see cref="ModuliGroupAttribute"/> declares it.</summary>
/// <param name="members">Moduli, or names of other groups.</param>
public sealed class ReconstructorGroup(params object[] members)
{
    /// <inheritdoc cref="ModuliGroupAttribute.Members"/>
    public IReadOnlyList<object> Members { get; } = members ?? throw new ArgumentNullException(nameof(members));

    /// <inheritdoc cref="ModuliGroupAttribute.Name"/>
    public string? Name { get; set; }
}
