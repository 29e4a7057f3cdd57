using RobustCrt.Decoders;

namespace RobustCrt.Generators.Emitting;

/// <summary>The batches for one type of column.</summary>
/// <param name="Reading">The type of the readings in memory.</param>
/// <param name="Value">The type of the values in memory.</param>
/// <param name="Kernel">How it fills vectors; null for a scalar loop.</param>
internal sealed record Batch(string Reading, string Value, BatchKernel? Kernel)
{
    public bool IsSingle => Reading == "float";

    public static Batch For(TypeEmitter type, string reading, string value)
    {
        if (!type.Framework.HasVectors)
        {
            return new Batch(reading, value, null);
        }

        BatchKernel kernel = reading == "float" ? BatchKernel.OfSingles(type.Plan, type.Kernel) : BatchKernel.Of(type.Plan, type.Kernel);
        return new Batch(reading, value, kernel.Passes.Count == 0 ? null : kernel);
    }

    /// <summary>The columns and then the values, and the statuses if they are named.</summary>
    public string Parameters(IEnumerable<string> columns, string values, string? statuses, bool spans, string? columnType = null) =>
        Spelling.List([
            .. columns.Select(column => $"{columnType ?? ApiTypes.Column(Reading, spans, writable: false)} {column}"),
            $"{ApiTypes.Column(Value, spans, writable: true)} {values}",
            statuses is null ? null : $"{ApiTypes.Column(ApiTypes.Status, spans, writable: true)} {statuses}",
        ]);
}
