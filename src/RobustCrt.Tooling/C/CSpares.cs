using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Writes the functions of a declaration with spares, which choose among the decoders of its parts.</summary>
internal sealed class CSpares(SourceWriter writer, Plan plan, CTypes types)
{
    private readonly bool _isReal = plan.Scheme.IsReal;

    /// <summary>What follows the header's name in the identifiers of one part.</summary>
    public static string Name(Subset subset) => "with_" + string.Join("_", subset.Kept.Select(i => Literals.Digits(i)));

    public void Write()
    {
        string missing = _isReal
            ? "A missing reading is NaN."
            : "Set a bit of missing for each reading that is not there, the lowest for r0.";
        writer.Explain($"The estimate of the most readings that agree, with its status and the readings that it ignores. {missing}");
        writer.Block($"static inline crt_result crt_decode({types.Sample})", Decode);
        writer.Explain("Stores that estimate, and says whether enough readings agree on it.");
        writer.Block($"static inline bool crt_try_reconstruct({types.Sample}, {types.Value} *value)", () => writer.Lines(
                $"""
                crt_result decoded = crt_decode({types.SampleArguments});
                *value = decoded.value;
                return decoded.status == CRT_OK || decoded.status == CRT_RECOVERED;
                """
            ));
        writer.Explain("The estimate alone.");
        writer.Block($"static inline {types.Value} crt_reconstruct({types.Sample})", () =>
            writer.Statement($"return crt_decode({types.SampleArguments}).value;")
        );
    }

    private static string Mask(long bits) => FormattableString.Invariant($"UINT32_C(0x{bits:X})");

    private void Decode()
    {
        writer.Line(
            $"crt_result decoded = {{ {(_isReal ? $"{types.NaN}, CRT_INVALID_INPUT, {types.NaN}" : "CRT_MIN, CRT_INVALID_INPUT")}, 0 }};"
        );
        writer.Lines("uint32_t absent = 0;\nint gaps = 0;");
        for (int i = 0; i < plan.Scheme.Count; i++)
        {
            string isMissing = _isReal ? $"!isfinite({types.Readings[i]})" : $"(missing & {Mask(1L << i)}) != 0";
            writer.Line($"if ({isMissing}) {{ absent |= {Mask(1L << i)}; gaps++; }}");
        }

        writer.Explain("Take the largest set that agrees. A missing reading uses up one spare, and a wild one two.");
        foreach (Part part in plan.Parts)
        {
            int leastGaps = part.Subset.LeastGaps(plan.Declaration.Spares);
            writer.Block($"if ((absent & ~{Mask(part.Subset.Ignored)}) == 0 && gaps >= {Literals.Digits(leastGaps)})", () =>
                Try(part.Subset)
            );
            writer.BlankLine();
        }

        writer.Line("return decoded;");
    }

    private void Try(Subset subset)
    {
        string name = Name(subset);
        writer.Statement($"crt_{name}_result found = crt_{name}_decode({string.Join(", ", subset.Kept.Select(i => types.Readings[i]))});");
        writer.Line($"bool fits = found.status == CRT_{name.ToUpperInvariant()}_OK;");
        writer.Block($"if (fits || absent == {Mask(subset.Ignored)})", () =>
        {
            writer.Line("decoded.value = found.value;");
            writer.Line($"decoded.status = fits ? {(subset.Dropped == 0 ? "CRT_OK" : "CRT_RECOVERED")} : CRT_INCONSISTENT;");
            writer.Line($"decoded.ignored = {Mask(subset.Ignored)};");
            writer.Lines((_isReal ? "decoded.residual = found.residual;\n" : "") + "if (fits) return decoded;");
        });
    }
}
