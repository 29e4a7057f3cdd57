using RobustCrt.Decoders;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// Moves vectors to and from memory. Where a column's type is narrower than the lanes, the code depends on the width,
/// so it goes into a helper method.
/// </summary>
internal sealed class LaneMemory
{
    public static readonly int[] Sizes = [512, 256, 128];

    private const int LeastBits = 128;

    private readonly SortedSet<Element> _lanes = [];
    private readonly List<(string Column, Element Lane)> _loads = [];
    private readonly List<(Element Lane, string Column)> _stores = [];

    /// <summary>The types of vector that have been named.</summary>
    public IEnumerable<Element> Lanes => _lanes;

    /// <summary>The expression for the vector at the position <c>at</c> of a column.</summary>
    public string Load(string column, Element lane, string start)
    {
        _lanes.Add(lane);
        if (column == LanePrinter.Keyword(lane))
        {
            return $"LoadUnsafe(ref {start}, at)";
        }

        _loads.Add((column, lane));
        return $"LoadWide(ref {start}, at)";
    }

    public string Store(Element lane, string vector, string column, string start)
    {
        _lanes.Add(lane);
        if (column == LanePrinter.Keyword(lane))
        {
            return $"{vector}.StoreUnsafe(ref {start}, at)";
        }

        _stores.Add((lane, column));
        return $"StoreNarrow({vector}, ref {start}, at)";
    }

    public void WriteHelpers(SourceWriter writer, int bits)
    {
        foreach ((string column, Element lane) in _loads.Distinct())
        {
            string half =
                bits > LeastBits
                    ? $"Vector{bits / 2}.LoadUnsafe(ref column, at).ToVector{bits}Unsafe()"
                    : $"CreateScalarUnsafe(Unsafe.ReadUnaligned<long>({Bytes(column)})).As<long, {column}>()";
            Helper(writer, LoadHeader(column, lane), () => writer.Line($"return WidenLower({half});"));
        }

        foreach ((Element lane, string column) in _stores.Distinct())
        {
            Helper(writer, StoreHeader(lane, column), () => Narrow(writer, bits, LanePrinter.Keyword(lane), column));
        }
    }

    /// <summary>The helpers for the vectors of System.Numerics, which hand each to the class of its width.</summary>
    public void WriteForwarders(SourceWriter writer)
    {
        string IfSize(int bits) => bits == LeastBits ? "" : $"if (Vector<byte>.Count == {Literals.Digits(bits / 8)}) ";
        void Forward(string header, Func<int, string> call) =>
            Helper(writer, header, () => writer.Lines(string.Join("\nelse ", Sizes.Select(bits => IfSize(bits) + call(bits)))));

        Forward("ulong ExtractMostSignificantBits<T>(this Vector<T> mask)", bits =>
            $"return mask.AsVector{bits}().ExtractMostSignificantBits();"
        );
        foreach ((string column, Element lane) in _loads.Distinct())
        {
            Forward(LoadHeader(column, lane), bits => $"return Bits{bits}.LoadWide(ref column, at).AsVector();");
        }

        foreach ((Element lane, string column) in _stores.Distinct())
        {
            Forward(StoreHeader(lane, column), bits => $"Bits{bits}.StoreNarrow(vector.AsVector{bits}(), ref column, at);");
        }
    }

    private static string LoadHeader(string column, Element lane) =>
        $"{LanePrinter.Vector(lane)} LoadWide(ref {column} column, UIntPtr at)";

    private static string StoreHeader(Element lane, string column) =>
        $"void StoreNarrow({LanePrinter.Vector(lane)} vector, ref {column} column, UIntPtr at)";

    private static void Helper(SourceWriter writer, string header, Action body)
    {
        writer.BlankLine();
        writer.Line("[MethodImpl(MethodImplOptions.AggressiveInlining)]");
        writer.Block("internal static " + header, body);
    }

    /// <summary>Halves the lanes until they have the column's type, and stores as many as there were.</summary>
    private static void Narrow(SourceWriter writer, int bits, string lane, string column)
    {
        if ((bits, lane, column) is (512, "int", "sbyte"))
        {
            // One instruction, where the portable narrowing takes nine.
            const string Avx = VectorsEmitter.Intrinsics + ".X86.Avx512F";
            writer.Block($"if ({Avx}.IsSupported)", () =>
                writer.Lines($"{Avx}.ConvertToVector128SByte(vector).StoreUnsafe(ref column, at);\nreturn;")
            );
            writer.BlankLine();
        }

        string vector = "vector";
        int used = bits;
        for (; lane != column; used /= 2)
        {
            lane = Narrower(lane);
            string halves = used > LeastBits ? $"{vector}.GetLower(), {vector}.GetUpper()" : $"{vector}, {vector}";
            int size = Math.Max(LeastBits, used / 2);
            vector = lane + "s";
            writer.Line($"Vector{size}<{lane}> {vector} = Vector{size}.Narrow({halves});");
        }

        writer.Line(
            used >= LeastBits
                ? $"{vector}.StoreUnsafe(ref column, at);"
                : $"Unsafe.WriteUnaligned({Bytes(column)}, {vector}.AsInt{used}().ToScalar());"
        );
    }

    private static string Narrower(string lane) =>
        lane switch
        {
            "double" => "float",
            "long" => "int",
            "int" => "short",
            _ => "sbyte",
        };

    private static string Bytes(string column) => $"ref Unsafe.As<{column}, byte>(ref Unsafe.Add(ref column, at))";
}
