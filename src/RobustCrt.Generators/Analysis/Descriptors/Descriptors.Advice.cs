using Microsoft.CodeAnalysis;

namespace RobustCrt.Generators.Analysis;

// The warnings and notes on a declaration.
internal static partial class Descriptors
{
    private static readonly DiagnosticDescriptor Report = new(
        "RCRT100",
        "What this declaration tolerates",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "The error that the generated code survives, the most that any decoder could, the range and the plan. Every reading may be off by less than τ at the same time. Nothing has to be changed.",
        HelpLinks.For("RCRT100")
    );

    private static readonly DiagnosticDescriptor Redundant = new(
        "RCRT101",
        "A modulus is redundant",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "This modulus divides another and is no quieter, so without it the range holds and the tolerated error is no smaller. Remove the reading. If it is more precise than the one that it divides, say so with Noise.",
        HelpLinks.For("RCRT101")
    );

    private static readonly DiagnosticDescriptor NoTolerance = new(
        "RCRT102",
        "The moduli tolerate no error",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Over this range, a reading that is off by 1 can give a wholly wrong value, whatever the decoder. Choose moduli with a common factor, narrow the range with Max, or set Tolerance = 0 if the readings are exact.",
        HelpLinks.For("RCRT102")
    );

    private static readonly DiagnosticDescriptor ShortOfLimit = new(
        "RCRT103",
        "The method falls short of the limit",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "The same readings would survive more error with the default method. Remove the method and the groups, or declare a Tolerance that they meet.",
        HelpLinks.For("RCRT103")
    );

    private static readonly DiagnosticDescriptor ToleranceUnachievable = new(
        "RCRT104",
        "The tolerance is not achievable",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Errors as large as the declared tolerance can give a wrong value. Narrow the range with Max, choose other moduli, or lower the Tolerance.",
        HelpLinks.For("RCRT104")
    );

    private static readonly DiagnosticDescriptor LooksRounded = new(
        "RCRT105",
        "The numbers look rounded",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Rounded periods or frequencies promise a longer common period than the instrument has. Write the exact fractions, such as 200.0 / 19 in place of 10.526.",
        HelpLinks.For("RCRT105")
    );

    private static readonly DiagnosticDescriptor IntegerDivision = new(
        "RCRT106",
        "A ratio of integers loses its fraction",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "C# divides integers as integers, even where the result is used as a double. Make one of the two numbers a double, or cast the quotient to int if the fraction is meant to go.",
        HelpLinks.For("RCRT106")
    );

    private static readonly DiagnosticDescriptor RangeHalvesBound = new(
        "RCRT107",
        "The range nearly closes the circle, which at least halves the bound",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "The two ends of the range are so close around the circle that little error confuses them. Drop Max if the two ends may be taken for each other, and otherwise shorten the range.",
        HelpLinks.For("RCRT107")
    );

    private static readonly DiagnosticDescriptor RangeLowersBound = new(
        "RCRT108",
        "The range nearly closes the circle, which lowers the bound",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "The two ends of the range are closer around the circle than any other two values that could be confused. Drop Max if the two ends may be taken for each other, or leave it if the bound is enough.",
        HelpLinks.For("RCRT108")
    );

    private static readonly DiagnosticDescriptor UnequalFullScales = new(
        "RCRT109",
        "The full scales differ, and no noise is declared",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "Without Noise, every reading is taken to err by the same number of its own units. If the readings err by the same share of a turn, set Noise in the ratio of the full scales.",
        HelpLinks.For("RCRT109")
    );

    private static readonly DiagnosticDescriptor NotNeeded = new(
        "RCRT110",
        "A reading adds precision but no tolerance",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "Without this reading the range and the bound hold, but the value is noisier and large errors do more harm. Keep the reading unless its sensor costs too much.",
        HelpLinks.For("RCRT110")
    );

    private static readonly DiagnosticDescriptor FullScaleTooSmall = new(
        "RCRT111",
        "An integer member has a full scale of 1 or less",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Without FullScale, a reading is in the value's own unit or in turns, and an integer cannot hold a fraction of either. Set FullScale to the counts in one period.",
        HelpLinks.For("RCRT111")
    );

    private static readonly DiagnosticDescriptor TypeTooNarrow = new(
        "RCRT112",
        "A member's type cannot hold its readings",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "The reading takes more different values in the range than its type has. Give the member a wider type, or correct FullScale.",
        HelpLinks.For("RCRT112")
    );

    private static readonly DiagnosticDescriptor CaretIsNoPower = new(
        "RCRT113",
        "The operator ^ is not a power",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "In C#, ^ is an exclusive or, so 2 ^ 12 is 14. Write 4096 or 1 << 12. If you do mean an exclusive or, write the numbers in hexadecimal.",
        HelpLinks.For("RCRT113")
    );

    private static readonly DiagnosticDescriptor SigmaTooLarge = new(
        "RCRT114",
        "Sigma is a quarter of a period or more",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "A reading with this much noise says almost nothing, so Sigma is probably in another unit than the reading. Give Sigma in the reading's own unit, or set FullScale.",
        HelpLinks.For("RCRT114")
    );

    private static readonly DiagnosticDescriptor OneReadingSuffices = new(
        "RCRT118",
        "One of the two readings covers the range alone",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "One period divides the other or equals it, and both readings are equally noisy. Check the periods, or set Noise if the long one is the coarser.",
        HelpLinks.For("RCRT118")
    );

    private static readonly DiagnosticDescriptor RangeWithinOnePeriod = new(
        "RCRT119",
        "The range is shorter than every period",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "No reading repeats within the range, so Min and Max may be in another unit than the periods. Give them all in one unit.",
        HelpLinks.For("RCRT119")
    );

    private static readonly DiagnosticDescriptor SigmaBelowRounding = new(
        "RCRT120",
        "Sigma is far below the rounding of a count",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "Integer readings have a rounding error of 0.29 counts, so this Sigma may be in turns. Give it in counts, or set Tolerance = 0 if the readings are exact.",
        HelpLinks.For("RCRT120")
    );

    public static IEnumerable<DiagnosticDescriptor> OfAdvice =>
        [
            Report,
            Redundant,
            NoTolerance,
            ShortOfLimit,
            ToleranceUnachievable,
            LooksRounded,
            IntegerDivision,
            RangeHalvesBound,
            RangeLowersBound,
            UnequalFullScales,
            NotNeeded,
            FullScaleTooSmall,
            TypeTooNarrow,
            CaretIsNoPower,
            SigmaTooLarge,
            OneReadingSuffices,
            RangeWithinOnePeriod,
            SigmaBelowRounding,
        ];
}
