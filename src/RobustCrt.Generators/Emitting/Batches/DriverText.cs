using RobustCrt.BackEnds;

namespace RobustCrt.Generators.Emitting;

/// <summary>The names and the phrases that the parts of one batch's driver share.</summary>
internal abstract class DriverText(TypeEmitter type, Batch batch)
{
    protected TypeEmitter Owner => type;

    protected Batch Batch => batch;

    protected SourceWriter Writer => type.Writer;

    protected string[] Columns { get; } = type.Indexed("column");

    protected string Arguments => $"{Spelling.List(Columns)}, values, statuses";

    protected string Parameters => batch.Parameters(Columns, "values", "statuses", type.Framework.HasSpans);

    protected static string Span(string element, bool writable = true) => ApiTypes.Column(element, spans: true, writable);

    protected static string Number(int value) => Literals.Digits(value);

    protected void Method(string header, Action body)
    {
        Writer.Gap();
        Writer.Block(header, body);
    }

    /// <summary>The statement that decodes a row by scalar code.</summary>
    protected string OneCall(string row) => $"One({Spelling.List(Columns.Select(column => $"{column}[{row}]"))}, values, statuses, {row});";

    protected void OneAt(string row) => Writer.Statement(OneCall(row));

    /// <summary>Declares a column on the stack for each reading, and returns their names.</summary>
    protected string[] Scratch(string name, int rows)
    {
        string[] names = type.Indexed(name);
        foreach (string each in names)
        {
            Writer.Line($"{Span(batch.Reading)} {each} = stackalloc {batch.Reading}[{Number(rows)}];");
        }

        return names;
    }

    protected void ScratchResults(int rows)
    {
        Writer.Line($"{Span(batch.Value)} found = stackalloc {batch.Value}[{Number(rows)}];");
        Writer.Statement($"{Span(ApiTypes.Status)} codes = stackalloc {ApiTypes.Status}[statuses.Length == 0 ? 0 : {Number(rows)}];");
    }
}
