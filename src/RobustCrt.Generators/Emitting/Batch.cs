using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>One pair of ReconstructMany overloads, and how it computes.</summary>
/// <param name="Reading">The type of the readings in memory.</param>
/// <param name="Value">The type of the values in memory.</param>
/// <param name="Lane">The type in the vectors; null where the framework has none, or a number outgrows 64 bits.</param>
/// <param name="Reals">The precision of reals.</param>
/// <param name="Spans">Whether columns are spans rather than arrays.</param>
/// <param name="Columns">The columns' names in private methods.</param>
internal sealed record Batch(string Reading, string Value, string? Lane, RealFormat Reals, bool Spans, string[] Columns)
{
    public static Batch For(TypeEmitter type, string reading, string value)
    {
        bool single = reading == "float";
        RealFormat reals = type.Reals with
        {
            SingleArithmetic = single && type.Kernel.FitsSingle && type.Framework.HasVectors,
            SingleResult = single,
        };
        string? lane =
            !type.Framework.HasVectors ? null
            : type.Plan.Scheme.IsReal ? reals.Type
            : IntegerLane(type);
        return new Batch(
            reading,
            value,
            lane,
            reals,
            type.Framework.HasSpans,
            [.. type.Kernel.Routine.Inputs.Select((_, i) => Names.Indexed("column", i))]
        );
    }

    public string Parameters(string[] columns, string values, string? statuses) =>
        string.Join(
            ", ",
            columns
                .Select(column => $"{ApiTypes.Column(Reading, Spans, writable: false)} {column}")
                .Append($"{ApiTypes.Column(Value, Spans, writable: true)} {values}")
                .Concat(statuses is null ? [] : [$"{ApiTypes.Column(ApiTypes.Status, Spans, writable: true)} {statuses}"])
        );

    private static string? IntegerLane(TypeEmitter type)
    {
        Width widest = type
            .Kernel.WithStatus.Nodes.Select(node => node.Op == Op.Outside ? Widths.Of(0, node.Constant.Numerator) : node.Width)
            .Aggregate(type.Plan.ValueWidth, Widths.Wider);
        return widest == Width.Wide ? null : ApiTypes.Integer(widest);
    }
}
