using RobustCrt.Decoders;
using RobustCrt.Generators.Reading;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the overloads of ReconstructMany, which check their lengths and call a driver.</summary>
internal sealed class BatchEmitter(TypeEmitter type)
{
    private readonly SourceWriter _writer = type.Writer;
    private readonly Framework _framework = type.Framework;
    private readonly bool _isOverloaded = type.Target.OverloadedNames.Contains("ReconstructMany");

    private enum Form
    {
        /// <summary>Spans where the framework has them, and otherwise arrays.</summary>
        Native,

        /// <summary>Arrays beside the spans, for a library that is also built for a framework without those.</summary>
        Arrays,

        /// <summary>Columns of any integer type that a sensor delivers.</summary>
        Counts,
    }

    public bool TakesCounts => _framework.HasReadingColumn && !_isOverloaded;

    /// <summary>Without a low priority, arrays could take a call from a user's overload, or make one ambiguous.</summary>
    private bool AddsArrays =>
        _framework.HasSpans
        && (_framework.IsMultiTargeted || _framework.HasOverloadPriority || !(_framework.HasCollectionExpressions || _isOverloaded));

    /// <summary>Throws unless some columns are as long as the values.</summary>
    public static void CheckLengths(SourceWriter writer, IEnumerable<string?> columns, string values) =>
        writer.Block($"if ({string.Join(" || ", columns.OfType<string>().Select(column => $"{column}.Length != {values}.Length"))})", () =>
            writer.Line("throw new global::System.ArgumentException(\"The readings and the results must all have the same length.\");")
        );

    public void Write()
    {
        Form?[] forms = [Form.Native, AddsArrays ? Form.Arrays : null, TakesCounts ? Form.Counts : null];
        foreach (Form form in forms.OfType<Form>())
        {
            foreach (Batch batch in type.Batches)
            {
                Overload(batch, form, withStatuses: false);
                Overload(batch, form, withStatuses: true);
            }
        }
    }

    private static string Summary(Batch batch, Form form)
    {
        string what = form == Form.Counts ? "columns of byte, ushort, short or int" : "columns of readings";
        string how = batch.Kernel is null ? "" : " with vector instructions";
        string precision =
            batch.Kernel?.Passes[0].Lane == Element.Single
                ? "It computes in float wherever that takes under 0.1% off the bounds."
                : "Each result is the one that the scalar methods give.";
        return $"Decodes {what}{how}. {precision}";
    }

    private void Overload(Batch batch, Form form, bool withStatuses)
    {
        (Scope scope, string[] columns) = type.StartMember(Summary(batch, form), "readings");
        string values = scope.Fresh("values");
        string? statuses = withStatuses ? scope.Fresh("statuses") : null;
        _writer.Parameter(values, "Receives the values. It may be the very same memory as a column.");
        if (statuses is not null)
        {
            _writer.Parameter(statuses, "Receives the statuses.");
        }

        _writer.Line(
            "/// <exception cref=\"global::System.ArgumentException\">The lengths differ, or the results overlap a part of a column. Nothing has been written.</exception>"
        );
        if (form != Form.Native && _framework.HasOverloadPriority)
        {
            _writer.LowPriority();
        }

        bool spans = _framework.HasSpans && form != Form.Arrays;
        string header =
            $"public static void ReconstructMany({batch.Parameters(columns, values, statuses, spans, form == Form.Counts ? ApiTypes.Counts : null)})";
        if (form == Form.Arrays)
        {
            IEnumerable<string> views = columns.Select(column =>
                $"new {ApiTypes.Column(batch.Reading, spans: true, writable: false)}({column})"
            );
            _writer.Block(header, () => _writer.Statement($"ReconstructMany({Spelling.List([.. views, values, statuses])});"));
            return;
        }

        string noStatuses = spans ? "default" : $"global::System.Array.Empty<{ApiTypes.Status}>()";
        string driver = form == Form.Counts ? "ManyCounts" : "Many";
        _writer.Block(header, () =>
        {
            CheckLengths(_writer, [.. columns, statuses], values);
            _writer.BlankLine();
            _writer.Statement($"__Crt.Kernel.{driver}({Spelling.List([.. columns, values, statuses ?? noStatuses])});");
        });
    }
}
