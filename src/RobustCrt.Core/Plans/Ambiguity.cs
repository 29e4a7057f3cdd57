using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The most error that any decoder can tolerate: the least confusion of any two foldings.</summary>
/// <param name="Level">The limit, in the readings' unit.</param>
/// <param name="Witness">A difference between foldings that attains it.</param>
/// <param name="Space">The lattice of those differences.</param>
internal record Ambiguity(Rational Level, BigInteger[] Witness, FoldSpace Space);
