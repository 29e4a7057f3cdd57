using RobustCrt.Generators.Reading;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Prints what scalar code otherwise takes from the runtime library and from System.Math, for a project that has neither.</summary>
internal static class StandIns
{
    public const string MathClass = $"global::{PrintedSource.Namespace}.PlainMath";

    public const string Result = "Crt.Reconstruction";

    /// <summary>The types that all the declarations of a project share.</summary>
    public static string Shared(Framework framework)
    {
        var writer = new SourceWriter();
        writer.Lines(PrintedSource.Shared("PlainMath.cs"));
        if (!framework.HasStatusType)
        {
            writer.InNamespace("RobustCrt", [], () => writer.Lines(PrintedSource.Of("ReconstructionStatus.cs")));
        }

        return writer.ToString();
    }

    /// <summary>Writes the result of Decode into Crt. It has the members of the runtime library's, but is not generic.</summary>
    public static void WriteResult(SourceWriter writer, ApiTypes types) =>
        writer.Lines("\n" + PrintedSource.Of("Reconstruction.cs").Replace("TValue", types.Value));
}
