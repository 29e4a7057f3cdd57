using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Puts a C header together. It has only line comments, so that the generator can carry it inside a block comment.</summary>
internal static class CHeader
{
    /// <param name="name">What its identifiers start with.</param>
    /// <param name="plan">The declaration's plan.</param>
    /// <param name="kernel">The plan's kernel.</param>
    /// <param name="origin">The command or the type that it is made from.</param>
    /// <param name="calibration">The device's corrections, if it has any.</param>
    /// <param name="notice">What the first comment has to say before the plan.</param>
    /// <exception cref="UnprintableException">C cannot hold its numbers.</exception>
    public static string Print(CName name, Plan plan, Kernel kernel, string origin, CCalibration? calibration = null, string? notice = null)
    {
        if (HasFallback(plan) && kernel.Parts.Append(kernel).Any(each => WideNodes(each).Length > 0))
        {
            const string StagesAlone =
                "The search for the least squares needs more than 64 bits, so this header has only the stages. "
                + "On an inconsistent sample, its value may differ from that of C#.";
            Plan staged = WithoutFallback(plan);
            return Print(name, staged, Decoder.Build(staged), origin, calibration, $"{notice} {StagesAlone}".Trim());
        }

        // Each part is a header of its own within this one, and all have the same types.
        bool isSingle =
            CTypes.FitsSingle(plan, kernel)
            && plan.Parts.Zip(kernel.Parts, (part, own) => CTypes.FitsSingle(part.Plan, own)).All(fits => fits);
        string PrintPart(Part part, Kernel own) =>
            Body(new CName($"{name.Text}_{CSpares.Name(part.Subset)}"), part.Plan, own, isSingle, isPart: true) + "\n";

        return Banner(plan, origin, name.Rename($"{calibration?.Notice} {notice}".Trim()))
            + string.Concat(plan.Parts.Zip(kernel.Parts, PrintPart))
            + Body(name, plan, kernel, isSingle, isPart: false, calibration);
    }

    private static string Body(CName name, Plan plan, Kernel kernel, bool isSingle, bool isPart, CCalibration? calibration = null)
    {
        CheckWidth(plan, kernel);
        var types = new CTypes(plan, isSingle);
        var helpers = new CHelpers(types);

        // The functions come first, since printing them finds the helpers that have to go before them.
        var functions = new SourceWriter();
        if (plan.Parts.Count > 0)
        {
            new CSpares(functions, plan, types).Write();
        }
        else
        {
            new CFunctions(functions, plan, kernel, types, helpers).Write();
        }

        if (plan.Declaration.Sigma is { } sigma)
        {
            CNear.Write(functions, plan, sigma, types, helpers);
        }

        var last = new SourceWriter();
        var device = new CDevice(last, plan, calibration, types, helpers);
        if (!isPart)
        {
            device.Write();
        }

        var code = new SourceWriter();
        code.Lines("#ifndef CRT_ROBUSTCRT_H\n#define CRT_ROBUSTCRT_H");
        Requirements(code, plan, types);
        CConstants.Write(code, plan, types);
        Results(code, plan, types);
        helpers.Write(code);
        code.BlankLine();
        code.Lines(device.MakeRoom(functions.ToString()));
        code.Lines("\n" + last);
        code.BlankLine();
        code.Line("#endif");
        return name.Rename(code.ToString());
    }

    private static bool HasFallback(Plan plan) => plan.Fallback is not null || plan.Parts.Any(part => HasFallback(part.Plan));

    private static Plan WithoutFallback(Plan plan) =>
        plan with
        {
            Fallback = null,
            Parts = [.. plan.Parts.Select(part => part with { Plan = WithoutFallback(part.Plan) })],
        };

    private static Node[] WideNodes(Kernel kernel) =>
        [.. kernel.WithStatus.Nodes.Where(node => node.Kind == Kind.Integer && node.Width == Width.Wide)];

    private static void CheckWidth(Plan plan, Kernel kernel)
    {
        if (plan.Scheme.IsReal)
        {
            return;
        }

        if (plan.ValueWidth == Width.Wide)
        {
            throw new UnprintableException(
                $"This plan is too wide for C: its range ends at {plan.Scheme.Max}, which an int64_t cannot hold; narrow it with Max"
            );
        }

        Node[] wide = WideNodes(kernel);
        if (wide.Length > 0)
        {
            int bits = wide.Max(node => node.Bits) + 1;
            string cure = plan.Search is null ? "use smaller moduli" : "try the method MultiStage, which has no search, or use periods";
            throw new UnprintableException(
                $"This plan is too wide for C: its arithmetic needs integers of {bits} bits, and C99 has 64; {cure}"
            );
        }
    }

    private static string Banner(Plan plan, string origin, string notice)
    {
        // The build overwrites only a header that starts with these words.
        var writer = new SourceWriter();
        writer.Line("// Generated by RobustCrt. Do not edit it: make it again from");
        writer.Line("//   " + CSpelling.Plain(origin));
        string readings = Names.List(plan.Scheme.Channels.Select((channel, i) => $"{Names.Indexed("r", i)} for {channel.Label}"));
        string[] paragraphs = [notice, .. PlanText.Remarks(plan), $"The readings go by their {plan.Declaration.PluralNoun}: {readings}."];
        foreach (string paragraph in paragraphs.Where(text => text.Length > 0))
        {
            writer.Line("//");
            writer.Comment(paragraph.Replace("τ = ", ""));
        }

        writer.BlankLine();
        return writer.ToString();
    }

    private static void Requirements(SourceWriter writer, Plan plan, CTypes types)
    {
        writer.BlankLine();
        if (!plan.Scheme.IsReal)
        {
            writer.Lines("#include <stdbool.h>\n#include <stdint.h>");
            writer.Explain("C leaves two things to the compiler: a conversion to a signed type must wrap, and >> must keep the sign.");
            writer.Line("typedef char crt_needs_twos_complement[(int32_t)0xFFFFFFFFu == -1 && ((int64_t)-2 >> 1) == -1 ? 1 : -1];");
            return;
        }

        writer.Lines("#include <float.h>\n#include <math.h>\n#include <stdbool.h>\n#include <stdint.h>");
        writer.BlankLine();
        writer.Lines(
            """
            #if defined(__FAST_MATH__) || defined(_M_FP_FAST) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
            #error "-Ofast, -ffast-math, -ffinite-math-only and /fp:fast drop the test for a missing reading. Add -fno-fast-math, or /fp:precise."
            #endif
            """
        );
        if (!types.IsSingle)
        {
            writer.BlankLine();
            writer.Lines(
                """
                #if DBL_MANT_DIG < 53
                #error "A float is too coarse for this plan, and this compiler's double is no finer."
                #endif

                // A float is too coarse for its constants too: do not compile this with -fsingle-precision-constant.
                typedef char crt_needs_fno_single_precision_constant[sizeof(1.0) == sizeof(double) ? 1 : -1];
                """
            );
        }
    }

    private static void Results(SourceWriter writer, Plan plan, CTypes types)
    {
        writer.BlankLine();
        writer.Lines(
            $$"""
            typedef enum
            {
                CRT_OK = 0, // Some value in range explains every reading within its bound.
                CRT_INCONSISTENT = 1, // None does. The value is a best effort.
                CRT_INVALID_INPUT = 2, // More readings are missing, NaN or infinite than there are spares. A real value is NaN.
                CRT_RECOVERED = 3 // With spares: some were missing or wild, and enough of the others agree.
            } crt_status;

            typedef struct
            {
                {{types.Value}} value;
                crt_status status;
            """
        );
        if (plan.Scheme.IsReal)
        {
            writer.Line($"    {types.Real} residual; // The worst misfit as a share of its bound.");
        }

        if (plan.Parts.Count > 0)
        {
            writer.Line("    uint32_t ignored; // A bit for each reading that was missing or wild.");
        }

        writer.Line("} crt_result;");
    }
}
