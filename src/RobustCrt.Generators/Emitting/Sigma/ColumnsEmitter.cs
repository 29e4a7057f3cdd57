using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes ReconstructFrame and ReconstructManyNear for one type of column. They move it to the runtime library's buffers.</summary>
internal sealed class ColumnsEmitter(TypeEmitter type, Batch batch, bool isCounts)
{
    private const string Services = SigmaEmitter.Services;
    private const string Options = "global::RobustCrt.FrameOptions";

    private readonly SourceWriter _writer = type.Writer;
    private readonly bool _spans = type.Framework.HasSpans;
    private readonly string[] _columns = type.Indexed("column");
    private readonly string _suffix = isCounts ? "Counts" : "";
    private readonly string _lane =
        batch.IsSingle && NoiseTable.SuitsSingles(type.Plan.Scheme, type.Plan.Declaration.Sigma.GetValueOrDefault()) ? "float" : "double";

    private string ColumnType => isCounts ? ApiTypes.Counts : In(batch.Reading);

    public static IEnumerable<ColumnsEmitter> For(TypeEmitter type, Batch batch) =>
        type.Framework.HasReadingColumn
            ? [new(type, batch, isCounts: false), new(type, batch, isCounts: true)]
            : [new(type, batch, isCounts: false)];

    public void WritePublic()
    {
        foreach (bool withMore in new[] { false, true })
        {
            ManyNear(withSpreads: withMore);
            Frame(withNoise: withMore, withSupport: false);
            Frame(withNoise: withMore, withSupport: true);
        }
    }

    /// <summary>An empty noise or support stands for none.</summary>
    public void WriteFrame()
    {
        string rest = $"{In("float")} noise, int width, {Out(batch.Value)} values, {Out("float")} support, {Options} options";
        string noise = _spans ? First("noise") : "(noise.Length > 0 ? noise : new float[1])[0]";
        Helper($"Frame{_suffix}", rest, () =>
        {
            _writer.Statement(
                $"{Services}.PixelColumns<{_lane}> frame = new {Services}.PixelColumns<{_lane}>(Model, values.Length, width, options);"
            );
            _writer.Lines(
                $"""
                if (values.Length == 0) return;
                if (support.Length > 0) frame.CheckApart(ref values[0], ref support[0], "support");
                if (noise.Length > 0) frame.CheckApart(ref values[0], ref {First("noise")}, "noise");
                if (noise.Length > 0) frame.CheckNoise(ref {First("noise")});
                """
            );
            string readings = type.Framework.HasReadingColumn && type.Plan.Baked is null ? LendColumns() : CopyColumns();
            _writer.Statement($"__Crt.Kernel.Many{_suffix}({Spelling.List(_columns)}, values, {Empty(ApiTypes.Status)});");
            _writer.Statement($"frame.Mend(ref values[0], noise.Length > 0, ref {noise}, {readings});");
            _writer.Line("if (support.Length > 0) frame.CountSupport(ref values[0], ref support[0]);");
        });
    }

    /// <summary>With no spreads, every row has the one spread.</summary>
    public void WriteManyNear()
    {
        string block = $"{Services}.GuessColumns<{_lane}>";
        string Offset(int after) => $"{Literals.Digits(_columns.Length + after)} * Rows";
        void Block()
        {
            _writer.Line("count = global::System.Math.Min(Rows, values.Length - start);");
            CopyReadings();
            Correct("columns", "Rows", "count");
            CopyIn("guesses", batch.Value, Offset(0));
            _writer.Block("if (spreads.Length > 0)", () => CopyIn("spreads", Spread, Offset(1)));
            _writer.Line("block.Solve(count);");
            _writer.Line(
                _spans && batch.Value == _lane ? $"{View(Offset(2))}.CopyTo(values.Slice(start));"
                : type.Framework.HasReadingColumn && !type.Plan.Scheme.IsReal ? "block.CopyWholeValues(values.Slice(start, count));"
                : $"for (int k = 0; k < count; k++) values[start + k] = {(batch.IsSingle ? "__Crt.Kernel.ToSingle" : $"({batch.Value})")}(columns[{Offset(2)} + k]);"
            );
        }

        Helper($"ManyNear{_suffix}", $"{In(batch.Value)} guesses, double spread, {In(Spread)} spreads, {Out(batch.Value)} values", () =>
        {
            var aliases = new AliasChecks(type, batch);
            aliases.Write([.. aliases.Columns(isCounts), ("guesses", batch.Value), ("spreads", Spread)], hasStatuses: false);
            _writer.Line($"const int Rows = {block}.Rows;");
            _writer.Line($"foreach ({Spread} each in spreads) if (!(each > 0)) {Services}.Estimator.CheckSpread(each);");
            _writer.Line($"{block} block = new {block}(Guesser, spread);");
            _writer.Line($"{_lane}[] columns = block.Columns;");
            _writer.Block("for (int start = 0, count; start < values.Length; start += count)", Block);
        });
    }

    private string Spread => batch.IsSingle ? "float" : "double";

    private string In(string element) => ApiTypes.Column(element, _spans, writable: false);

    private string Out(string element) => ApiTypes.Column(element, _spans, writable: true);

    private string Empty(string element) => _spans ? "default" : $"global::System.Array.Empty<{element}>()";

    private string First(string column) =>
        _spans ? $"global::System.Runtime.InteropServices.MemoryMarshal.GetReference({column})" : column + "[0]";

    /// <summary>Leaves it to the runtime library to lend or to copy each column, and returns the arguments that stand for them.</summary>
    private string LendColumns()
    {
        const string Lent = Services + ".LentColumn";
        string[] lent = type.Indexed("lent");
        string of = isCounts ? "Of" : $"Of<{batch.Reading}>";
        for (int i = 0; i < lent.Length; i++)
        {
            _writer.Statement($"{Lent} {lent[i]} = frame.Lend({Literals.Digits(i)}, {Lent}.{of}({_columns[i]}), ref values[0]);");
        }

        return Spelling.List(lent.Take(Limits.LentColumns));
    }

    /// <summary>The runtime library's build without spans cannot hold on to a column, so it copies them all. So does a calibration.</summary>
    private string CopyColumns()
    {
        _writer.Line($"{_lane}[] copies = frame.RoomForCopies();");
        for (int i = 0; i < _columns.Length; i++)
        {
            _writer.Statement(
                isCounts
                    ? $"frame.CopyAny({Literals.Digits(i)}, {Services}.LentColumn.Of({_columns[i]}), copies);"
                    : $"frame.Copy({Literals.Digits(i)}, ref {First(_columns[i])}, copies);"
            );
        }

        Correct("copies", "values.Length", "values.Length");
        return "copies";
    }

    private void Correct(string columns, string stride, string count)
    {
        if (type.Plan.Baked is not null)
        {
            _writer.Line($"{CalibrationEmitter.Table}.Correct({columns}, {stride}, {count});");
        }
    }

    private string View(string offset) => $"new global::System.Span<{_lane}>(columns, {offset}, count)";

    private void Helper(string name, string rest, Action body)
    {
        _writer.BlankLine();
        _writer.Block($"internal static void {name}({Spelling.List(_columns.Select(column => $"{ColumnType} {column}"))}, {rest})", body);
    }

    private void CopyIn(string source, string element, string offset, string? each = null) =>
        _writer.Statement(
            _spans && element == _lane ? $"{source}.Slice(start, count).CopyTo({View(offset)});"
            : element == "int" && type.Framework.HasReadingColumn ? $"(({ApiTypes.Counts}){source}).TryCopyTo(start, {View(offset)});"
            : EachRow(offset, each ?? $"{source}[start + k]")
        );

    private static string EachRow(string offset, string reading) => $"for (int k = 0; k < count; k++) columns[{offset} + k] = {reading};";

    private void CopyReadings()
    {
        for (int i = 0; i < _columns.Length; i++)
        {
            (string column, string offset) = (_columns[i], $"{Literals.Digits(i)} * Rows");
            if (!isCounts)
            {
                CopyIn(column, batch.Reading, offset, SigmaEmitter.AsDouble(type, $"{column}[start + k]", i));
                continue;
            }

            // A count with more digits than a float is reduced first.
            string reduced = $"({_lane})({column}[start + k] % {Spelling.Double(type.Plan.Scheme.Channels[i].FullScale.ToDouble())})";
            _writer.Block($"if (!{column}.TryCopyTo(start, {View(offset)}))", () => _writer.Statement(EachRow(offset, reduced)));
        }
    }

    private string Named(Scope scope, string wanted, string text)
    {
        string name = scope.Fresh(wanted);
        _writer.Parameter(name, text);
        return name;
    }

    private void Frame(bool withNoise, bool withSupport)
    {
        const string Summary =
            "Decodes an image, held row by row. A pixel takes another folding where its neighbours outweigh its own readings; "
            + "nothing is smoothed. A NaN pixel stays NaN and has no say.";
        (Scope scope, string[] columns) = type.StartMember(Summary, "readings");
        string? noise = withNoise
            ? Named(scope, "noise", "What Sigma is multiplied by at each pixel. A camera's is about 1 over the amplitude.")
            : null;
        string width = Named(scope, "width", "The pixels in a row.");
        string values = Named(scope, "values", "Receives the values.");
        string? support = withSupport ? Named(scope, "support", "Receives the share of each pixel's window that agrees with it.") : null;
        string options = Named(scope, "options", "The threads, and the window.");
        Refusal(
            "The lengths differ, the width does not divide them, a noise or an option is wrong, or the values overlap the noise, the support or a part of a column"
        );
        string?[] parameters =
        [
            .. columns.Select(column => $"{ColumnType} {column}"),
            withNoise ? $"{In("float")} {noise}" : null,
            $"int {width}",
            $"{Out(batch.Value)} {values}",
            withSupport ? $"{Out("float")} {support}" : null,
            $"{Options} {options} = default",
        ];
        _writer.Block($"public static void ReconstructFrame({Spelling.List(parameters)})", () =>
        {
            BatchEmitter.CheckLengths(_writer, [.. columns, noise, support], values);
            string[] arguments = [.. columns, noise ?? Empty("float"), width, values, support ?? Empty("float"), options];
            _writer.Statement($"__Crt.Frames.Frame{_suffix}({Spelling.List(arguments)});");
        });
    }

    private void ManyNear(bool withSpreads)
    {
        // Integers have only one overload in 0.2.0. Any other is generic, so that the method group keeps a type of its own.
        bool isFurther = !type.Plan.Scheme.IsReal && (withSpreads || isCounts);
        if (isFurther && !type.Framework.AllowsGenericOverloads)
        {
            return;
        }

        // Before C# 10 a method group has no type.
        bool isGeneric = isFurther && type.Framework.HasCollectionExpressions;

        (Scope scope, string[] columns) = type.StartMember("Decodes columns of readings, each row under its own guess.", "readings");
        string guesses = Named(scope, "guesses", "Roughly each value.");
        string spread = withSpreads
            ? Named(scope, "spreads", "The standard deviation of each guess.")
            : Named(scope, "spread", "The standard deviation of the guesses.");
        string values = Named(scope, "values", "Receives the values.");
        string? generic = isGeneric ? type.FreeTypeParameter(scope, "TValue") : null;
        if (isGeneric)
        {
            _writer.Line($"/// <typeparam name=\"{generic}\">{batch.Value}.</typeparam>");
        }

        Refusal("The lengths differ, a spread is not positive, or the values overlap a part of an input");
        if (isGeneric && type.Framework.HasOverloadPriority)
        {
            _writer.LowPriority();
        }
        string[] parameters =
        [
            .. columns.Select(column => $"{ColumnType} {column}"),
            $"{In(batch.Value)} {guesses}",
            $"{(withSpreads ? In(Spread) : "double")} {spread}",
            $"{(isGeneric ? generic + "[]" : Out(batch.Value))} {values}",
        ];
        string header = isGeneric
            ? $"ReconstructManyNear<{generic}>({Spelling.List(parameters)}) where {generic} : struct, global::System.IEquatable<{batch.Value}>"
            : $"ReconstructManyNear({Spelling.List(parameters)})";
        _writer.Block("public static void " + header, () =>
        {
            BatchEmitter.CheckLengths(_writer, [.. columns, guesses, withSpreads ? spread : null], values);
            string spreads = withSpreads ? $"1, {spread}" : $"{spread}, {Empty(Spread)}";
            string results = isGeneric ? $"({batch.Value}[])(object){values}" : values;
            _writer.Statement($"__Crt.Guesses.ManyNear{_suffix}({Spelling.List([.. columns, guesses, spreads, results])});");
        });
    }

    private void Refusal(string causes) =>
        _writer.Line($"/// <exception cref=\"global::System.ArgumentException\">{causes}. Nothing has been written.</exception>");
}
