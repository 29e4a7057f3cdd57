using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes ReconstructFrame for one type of column. It moves the pixels in and out of the runtime library's buffers.</summary>
internal sealed class FrameEmitter(TypeEmitter type, Batch batch)
{
    private const string Options = "global::RobustCrt.FrameOptions";

    private readonly SourceWriter _writer = type.Writer;
    private readonly bool _spans = type.Framework.HasSpans;
    private readonly string _lane = batch.IsSingle ? "float" : "double";

    public void Write()
    {
        Overload(withSupport: false);
        Overload(withSupport: true);
    }

    private void Overload(bool withSupport)
    {
        const string Summary =
            "Decodes an image, held row by row. Each pixel takes whichever of its own best foldings its neighbours agree with; "
            + "nothing is smoothed. A NaN pixel stays NaN and has no say.";
        (Scope scope, string[] columns) = type.StartMember(Summary, "readings");
        var names = new FrameNames(
            columns,
            scope.Fresh("width"),
            scope.Fresh("values"),
            withSupport ? scope.Fresh("support") : null,
            scope.Fresh("options")
        );
        _writer.Parameter(names.Width, "The pixels in a row.");
        _writer.Parameter(names.Values, "Receives the values.");
        if (names.Support is not null)
        {
            _writer.Parameter(names.Support, "Receives the share of each pixel's voters that agree with it, from 0 to 1.");
        }

        _writer.Parameter(names.Options, "How the pixels vote.");
        const string Refusal = "The lengths differ, the width does not divide them, or an option is wrong. Nothing has been written.";
        _writer.Line($"/// <exception cref=\"global::System.ArgumentException\">{Refusal}</exception>");
        string?[] parameters =
        [
            .. columns.Select(column => $"{ApiTypes.Column(batch.Reading, _spans, writable: false)} {column}"),
            $"int {names.Width}",
            $"{ApiTypes.Column(batch.Value, _spans, writable: true)} {names.Values}",
            withSupport ? $"{ApiTypes.Column("float", _spans, writable: true)} {names.Support}" : null,
            $"{Options} {names.Options} = default",
        ];
        _writer.Block($"public static void ReconstructFrame({Spelling.List(parameters)})", () => Body(names, scope));
    }

    private void Body(FrameNames names, Scope scope)
    {
        string length = scope.Fresh("length");
        string frame = scope.Fresh("frame");
        string pixel = scope.Fresh("pixel");
        string buffers = $"{SigmaEmitter.Services}.Frame<{_lane}>";
        void EachPixel(string statement) => _writer.Line($"for (int {pixel} = 0; {pixel} < {length}; {pixel}++) {statement};");
        string View(string array, int plane) =>
            $"new global::System.Span<{_lane}>({frame}.{array}, {Literals.Digits(plane)} * {length}, {length})";

        void CopyIn(string column, int i)
        {
            if (_spans && batch.Reading == _lane)
            {
                _writer.Line($"{column}.CopyTo({View("Readings", i)});");
                return;
            }

            EachPixel(
                $"{frame}.Readings[{Literals.Digits(i)} * {length} + {pixel}] = {SigmaEmitter.AsDouble(type, $"{column}[{pixel}]", i)}"
            );
        }

        void CopyOut(string target, string element, int plane)
        {
            if (_spans && element == _lane)
            {
                _writer.Line($"{View("Results", plane)}.CopyTo({target});");
                return;
            }

            EachPixel($"{target}[{pixel}] = ({element}){frame}.Results[{Literals.Digits(plane)} * {length} + {pixel}]");
        }

        BatchEmitter.CheckLengths(_writer, [.. names.Columns, names.Support], names.Values);
        _writer.BlankLine();
        _writer.Line($"int {length} = {names.Values}.Length;");
        _writer.Block(
            $"using ({buffers} {frame} = new {buffers}({SigmaEmitter.Estimator}, {length}, {names.Width}, {names.Options}))",
            () =>
            {
                for (int i = 0; i < names.Columns.Length; i++)
                {
                    CopyIn(names.Columns[i], i);
                }

                _writer.Line($"{frame}.Resolve({(names.Support is null ? "false" : "true")});");
                CopyOut(names.Values, batch.Value, 0);
                if (names.Support is not null)
                {
                    CopyOut(names.Support, "float", 1);
                }
            }
        );
    }

    private sealed record FrameNames(string[] Columns, string Width, string Values, string? Support, string Options);
}
