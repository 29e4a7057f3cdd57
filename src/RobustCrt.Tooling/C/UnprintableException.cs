using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Says why a valid declaration, or its name, can have no C header.</summary>
internal sealed class UnprintableException(FormattableString cause) : Exception(FormattableString.Invariant(cause));
