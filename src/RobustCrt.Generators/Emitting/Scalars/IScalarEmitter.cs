namespace RobustCrt.Generators.Emitting;

/// <summary>Writes Reconstruct, TryReconstruct, Decode and FindFolds.</summary>
internal interface IScalarEmitter
{
    void WritePublic();

    /// <summary>What those need in __Crt.Kernel.</summary>
    void WriteHelpers();
}
