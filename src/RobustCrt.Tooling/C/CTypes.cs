using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The C types of one header.</summary>
internal sealed class CTypes(Plan plan, bool isSingle)
{
    public bool IsSingle => isSingle;

    public string Real => IsSingle ? "float" : "double";

    public string Reading => plan.Scheme.IsReal ? Real : CSpelling.Signed(plan.ReadingWidth);

    public string Value => plan.Scheme.IsReal ? Real : CSpelling.Signed(plan.ValueWidth);

    public string[] Readings { get; } = [.. Enumerable.Range(0, plan.Scheme.Count).Select(i => Names.Indexed("r", i))];

    public string Arguments => string.Join(", ", Readings);

    public string Parameters => string.Join(", ", Readings.Select(name => $"{Reading} {name}"));

    /// <summary>An integer has no NaN, so with spares its callers say which are missing.</summary>
    public bool HasMask => plan.Parts.Count > 0 && !plan.Scheme.IsReal;

    /// <summary>The parameters of a whole sample.</summary>
    public string Sample => Parameters + (HasMask ? ", uint32_t missing" : "");

    public string SampleArguments => Arguments + (HasMask ? ", missing" : "");

    /// <summary>The value for invalid input.</summary>
    public string Nothing => plan.Scheme.IsReal ? NaN : "CRT_MIN";

    /// <summary>The macro is a float, and compilers can warn where one becomes a double.</summary>
    public string NaN => IsSingle ? "NAN" : "(double)NAN";

    /// <summary>The condition that a real reading is NaN or infinite.</summary>
    public string AnyInvalid => string.Join(" || ", Readings.Select(name => $"!isfinite({name})"));

    /// <summary>Whether reals may be floats: only where a batch of floats needs no margin to keep the guarantee.</summary>
    public static bool FitsSingle(Plan plan, Kernel kernel) =>
        plan.Scheme.IsReal && BatchKernel.OfSingles(plan, kernel).Passes[0] is { Lane: Element.Single } pass && pass.Kernel == kernel;

    /// <summary>The function of math.h for this type.</summary>
    public string Math(string function) => IsSingle ? function + "f" : function;

    public string Literal(double value) => IsSingle ? Literals.Single(value) : Literals.Double(value);
}
