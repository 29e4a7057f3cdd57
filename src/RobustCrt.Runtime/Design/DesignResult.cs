namespace RobustCrt;

/// <summary>What a <see cref="Designer"/> found.</summary>
/// <param name="Candidates">The best sets first. Among equals the most precise is first, and then the one with larger moduli. Empty where no set that was tried covers the range.</param>
/// <param name="IsExhaustive">Whether every allowed set was considered, so that none better exists.</param>
/// <param name="SetsTried">How many sets were considered.</param>
public sealed record DesignResult(IReadOnlyList<DesignCandidate> Candidates, bool IsExhaustive, long SetsTried);

/// <summary>One set of moduli or frequencies.</summary>
/// <param name="Moduli">The moduli or frequencies, in ascending order.</param>
/// <param name="ErrorLimit">The error that it tolerates over the range, with the default method.</param>
public sealed record DesignCandidate(IReadOnlyList<long> Moduli, double ErrorLimit);

/// <summary>One row of the table of range against tolerance.</summary>
/// <param name="ErrorLimit">The error that is tolerated.</param>
/// <param name="Length">The longest Max − Min that tolerates it, or the common period.</param>
/// <param name="IsCircle">Whether this row is the whole circle, which is declared with no Max.</param>
public sealed record RangeLevel(double ErrorLimit, double Length, bool IsCircle);
