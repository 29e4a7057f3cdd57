namespace RobustCrt.Kernels;

/// <summary>
/// A plan's arithmetic, described once. The generator prints slices of it for scalars and for each
/// vector width, and the run-time decoder interprets it, so all of them give the same answers.
/// </summary>
/// <param name="Routine">Everything; slice it for the outputs that are wanted.</param>
/// <param name="Value">The estimate, which is NaN exactly where a real reading is not finite.</param>
/// <param name="Inconsistent">The flag that no value in range explains the readings.</param>
/// <param name="Residual">The worst misfit as a share of its bound.</param>
/// <param name="Folds">The folding numbers.</param>
/// <param name="FitsSingle">Whether float arithmetic keeps the guarantee.</param>
internal sealed record Kernel(Routine Routine, Node Value, Node Inconsistent, Node Residual, IReadOnlyList<Node> Folds, bool FitsSingle)
{
    public Routine ValueOnly { get; } = Routine.Slice(Value);

    public Routine WithStatus { get; } = Routine.Slice(Value, Inconsistent);

    public Routine WithResidual { get; } = Routine.Slice(Value, Inconsistent, Residual);

    public Routine WithFolds { get; } = Routine.Slice([Value, Inconsistent, .. Folds]);
}
