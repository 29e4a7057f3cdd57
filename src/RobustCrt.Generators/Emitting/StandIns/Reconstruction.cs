/// <summary>A recovered value, and how well the readings agree with each other.</summary>
public struct Reconstruction
{
    internal Reconstruction(TValue value, global::RobustCrt.ReconstructionStatus status, double residual)
    {
        Value = value;
        Status = status;
        Residual = residual;
    }

    /// <summary>The best estimate, which is always in range, or NaN where the input is invalid.</summary>
    public TValue Value { get; }

    /// <summary>Whether some value in range explains every reading.</summary>
    public global::RobustCrt.ReconstructionStatus Status { get; }

    /// <summary>The worst reading's misfit as a share of its bound. It is 0 where the readings agree exactly, and 1 at the edge of the guarantee.</summary>
    public double Residual { get; }

    /// <summary>The readings that were left out. There are none, because this framework has no spares.</summary>
    public long Ignored => 0;

    /// <summary>Splits the result into its value, its status and its residual.</summary>
    public void Deconstruct(out TValue value, out global::RobustCrt.ReconstructionStatus status, out double residual)
    {
        value = Value;
        status = Status;
        residual = Residual;
    }
}
