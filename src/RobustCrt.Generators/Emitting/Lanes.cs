using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>One vector type, and the text that moves it to and from memory.</summary>
/// <param name="Bits">The width of the vector.</param>
/// <param name="Element">The keyword for a lane's type.</param>
internal sealed record Lanes(int Bits, string Element)
{
    /// <summary>An alias before :: is looked up among aliases only, so no name of the user's can hide it.</summary>
    public const string Alias = "CrtSimd";

    public const string Unsafe = "global::System.Runtime.CompilerServices.Unsafe";

    public static readonly int[] Sizes = [512, 256, 128];

    /// <summary>The static class of operations.</summary>
    public string Class => Names.Indexed(Alias + "::Vector", Bits);

    public string Type => $"{Class}<{Element}>";

    public int Count => Bits / 8 / Size;

    public int Size => SizeOf(Element);

    public static int SizeOf(string element) =>
        element switch
        {
            "sbyte" => 1,
            "short" => 2,
            "int" or "float" => 4,
            _ => 8,
        };

    public string Call(string method, params Code[] arguments) => $"{Class}.{method}({string.Join(", ", arguments)})";

    /// <summary>The same bits as lanes of another type.</summary>
    public string As(string element, Code vector) =>
        Call(
            "As"
                + element switch
                {
                    "int" => "Int32",
                    "uint" => "UInt32",
                    "long" => "Int64",
                    "ulong" => "UInt64",
                    "short" => "Int16",
                    "float" => "Single",
                    _ => "Double",
                },
            vector
        );

    /// <summary>Loads a vector from a column whose elements may be half as wide as the lanes.</summary>
    public string Load(string element, string column, string at)
    {
        if (SizeOf(element) == Size)
        {
            return Call("LoadUnsafe", "ref " + column, at);
        }

        var half = new Lanes(Bits / 2, element);
        return Call(
            "WidenLower",
            Bits > 128
                ? half.Call(Names.Indexed("ToVector", Bits) + "Unsafe", half.Load(element, column, at))
                : As(element, Call("CreateScalarUnsafe", $"{Unsafe}.ReadUnaligned<long>({Bytes(element, column, at)})"))
        );
    }

    /// <summary>Narrows a named vector until its lanes have a column's type, and stores them.</summary>
    public void Store(SourceWriter writer, Scope scope, string vector, string element, string column, string at)
    {
        Lanes lanes = this;
        while (lanes.Element != element)
        {
            var next = new Lanes(
                Math.Max(128, lanes.Bits / 2),
                lanes.Element switch
                {
                    "double" => "float",
                    "long" => "int",
                    "int" => "short",
                    _ => "sbyte",
                }
            );
            string narrowed =
                lanes.Bits > 128
                    ? next.Call("Narrow", lanes.Call("GetLower", vector), lanes.Call("GetUpper", vector))
                    : next.Call("Narrow", vector, vector);
            (lanes, vector) = (next, scope.Fresh("narrowed"));
            writer.Line($"{lanes.Type} {vector} = {narrowed};");
        }

        int bytes = Count * SizeOf(element);
        writer.Line(
            bytes >= 16
                ? lanes.Call("StoreUnsafe", vector, "ref " + column, at) + ";"
                : $"{Unsafe}.WriteUnaligned({Bytes(element, column, at)}, {lanes.Call("ToScalar", lanes.As(bytes == 8 ? "long" : bytes == 4 ? "int" : "short", vector))});"
        );
    }

    private static string Bytes(string element, string column, string at) =>
        $"ref {Unsafe}.As<{element}, byte>(ref {Unsafe}.Add(ref {column}, {at}))";
}
