using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Generators.Emitting;

/// <summary>The types in a plan's public signatures, spelled so that nothing of the user's can hide them.</summary>
internal sealed class ApiTypes(Plan plan, bool hasRuntimeLibrary = true)
{
    public const string BigInteger = "global::System.Numerics.BigInteger";

    public const string Status = "global::RobustCrt.ReconstructionStatus";

    public const string Counts = "global::RobustCrt.ReadingColumn";

    public string Reading { get; } = plan.Scheme.IsReal ? "double" : Integer(plan.ReadingWidth);

    /// <summary>A reading in a scalar method, where an integer may be missing.</summary>
    public string Scalar => plan.Parts.Count > 0 && !plan.Scheme.IsReal ? Reading + "?" : Reading;

    public string Value { get; } = plan.Scheme.IsReal ? "double" : Integer(plan.ValueWidth);

    public string Result => hasRuntimeLibrary ? $"global::RobustCrt.Reconstruction<{Value}>" : StandIns.Result;

    /// <summary>The value for invalid input.</summary>
    public string Nothing => plan.Scheme.IsReal ? "double.NaN" : "Crt.Min";

    public string Fold => plan.Scheme.IsReal ? "long" : Value;

    public (string Reading, string Value)[] Batches => plan.Scheme.IsReal ? [(Reading, Value), ("float", "float")] : [(Reading, Value)];

    public string Candidates(bool spans) => Column($"global::RobustCrt.Candidate<{Value}>", spans, writable: true);

    public static string Integer(Width width) =>
        width switch
        {
            Width.Int => "int",
            Width.Long => "long",
            _ => BigInteger,
        };

    public static string Column(string type, bool spans, bool writable) =>
        spans ? $"global::System.{(writable ? "Span" : "ReadOnlySpan")}<{type}>" : type + "[]";
}
