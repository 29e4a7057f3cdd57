using RobustCrt.Declarations;
using RobustCrt.Generators.Emitting;

namespace RobustCrt.Generators.Analysis;

/// <summary>Finds what a declaration asks for that a project without the runtime library cannot have.</summary>
internal static class LibraryNeeds
{
    private const string InC = "or decode in native code with the C header that 'robustcrt generate' writes";

    /// <summary>The first such thing, or null.</summary>
    public static Finding? Of(Compiled.Valid compiled)
    {
        Declaration declaration = compiled.Plan.Declaration;
        if (declaration.Sigma is not null)
        {
            return Refuse("Sigma", $"Sigma needs the runtime library, which does not run on this framework; remove Sigma, {InC}");
        }

        if (declaration.Spares > 0)
        {
            return Refuse("Spares", $"Spares needs the runtime library, which does not run on this framework; remove Spares, {InC}");
        }

        const string TooLong =
            "This declaration needs BigInteger, which this framework does not have; set a smaller Max or use smaller moduli, "
            + "as you would for the C header that 'robustcrt generate' writes, which is limited to 64 bits too";
        return new WideIntegers(compiled.Plan, compiled.Kernel).UsesBigInteger ? Refuse(null, TooLong) : null;
    }

    private static Finding Refuse(string? option, string message) =>
        new(FindingKind.NeedsRuntimeLibrary, new Site(Option: option), message);
}
