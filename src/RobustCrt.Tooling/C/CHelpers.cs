using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The small functions that C lacks. Asking for the name of one puts it in the header.</summary>
internal sealed class CHelpers(CTypes types)
{
    private readonly SortedDictionary<string, string> _used = new(StringComparer.Ordinal);

    /// <summary>The lesser or the greater of two integers, or with no width of two reals.</summary>
    public string Extreme(bool isLeast, Width? width)
    {
        (string word, string sign) = isLeast ? ("crt_lesser", "<") : ("crt_greater", ">");
        string type = width is { } known ? CSpelling.Signed(known) : types.Real;
        string name = width is { } bits ? Names.Indexed(word, CSpelling.Bits(bits)) : word;
        _used[name] = $"static inline {type} {name}({type} a, {type} b) {{ return a {sign} b ? a : b; }}";
        return name;
    }

    /// <summary>To the nearest whole number, halves to even.</summary>
    public string Round()
    {
        const string Name = "crt_round";
        _used[Name] = $$"""
            static inline {{types.Real}} {{Name}}({{types.Real}} x)
            {
            #ifdef __AVR__
                return ({{types.Real}})lrint(x); // Its library may have no rint.
            #else
                return {{types.Math("rint")}}(x);
            #endif
            }
            """;
        return Name;
    }

    public void Write(SourceWriter writer)
    {
        foreach (string function in _used.Values)
        {
            writer.BlankLine();
            writer.Lines(function);
        }
    }
}
