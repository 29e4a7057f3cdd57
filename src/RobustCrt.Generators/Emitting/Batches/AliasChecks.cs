namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the calls that refuse results which overlap their input. Arrays need none, as two are either the same or apart.</summary>
internal sealed class AliasChecks(TypeEmitter type, Batch batch)
{
    private const string Aliasing = $"global::{PrintedSource.Namespace}.Aliasing";

    /// <summary>A BigInteger holds a reference, so no span of numbers can share its memory.</summary>
    private bool HasPlainValues => batch.Value != ApiTypes.BigInteger;

    /// <summary>The columns as spans, each with its element type.</summary>
    public (string Span, string Element)[] Columns(bool areCounts) =>
        [.. type.Indexed("column").Select(column => areCounts ? (column + ".Bytes", "byte") : (column, batch.Reading))];

    /// <summary>Checks some inputs against a parameter named values, and against one named statuses if there is one.</summary>
    public void Write((string Span, string Element)[] inputs, bool hasStatuses)
    {
        if (!type.Framework.HasSpans)
        {
            return;
        }

        foreach ((string span, string element) in HasPlainValues ? inputs : [])
        {
            type.Writer.Statement($"{Aliasing}.RequireSameOrApart<{element}, {batch.Value}>({span}, values);");
        }

        (string, string)[] others = HasPlainValues ? [.. inputs, ("values", batch.Value)] : inputs;
        foreach ((string span, string element) in hasStatuses ? others : [])
        {
            type.Writer.Statement($"{Aliasing}.RequireApart<{element}>({span}, statuses);");
        }

        type.Writer.BlankLine();
    }
}
