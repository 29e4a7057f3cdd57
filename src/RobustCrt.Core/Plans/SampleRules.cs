namespace RobustCrt.Plans;

/// <summary>The constants by which foldings are weighed, in C# and in C. Costs are in squared standard deviations.</summary>
internal static class SampleRules
{
    /// <summary>With spares, a reading that is off by this many deviations is wild.</summary>
    public const int WildDeviations = 4;

    /// <summary>What it costs to call one wild.</summary>
    public const int WildCost = WildDeviations * WildDeviations;

    /// <summary>The right folding is nearly always among this many histories.</summary>
    public const int Histories = 4;

    /// <summary>No move costs more, so that a real jump is followed once the readings insist. A history that trails by this is dropped.</summary>
    public const int MostCost = 100;

    /// <summary>
    /// Each sample is taken to set an unproposed folding back by at least this. Less forgets the past too soon, and more holds
    /// on to a false start. On measured GNSS phases, anything from 1 to 2 does about as well.
    /// </summary>
    public const int LeastGain = 1;

    /// <summary>
    /// A move of z steps costs (ν + 1) ln(1 + z² / ν), as Student's t with this ν has it. Its tails are long enough
    /// that a late sample is no reason to overrule good readings.
    /// </summary>
    public const int Freedom = 8;

    /// <summary>What noise alone adds to a move, which has that of two samples.</summary>
    public static double Jitter(double deviationOfMean) => Math.Sqrt(2) * deviationOfMean;

    /// <summary>
    /// Values within the shortest period over this come from one folding. A slip of one reading moves the mean by about
    /// its share of a period. With spares, one folding's value also depends on which readings are left out.
    /// </summary>
    public static int PartsOfAFolding(int readings, int spares) => spares > 0 ? 2 : 4 * readings;
}
