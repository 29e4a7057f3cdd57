using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>The shares of the decoded rows that are Ok, and Recovered.</summary>
internal readonly record struct Shares(double Ok, double Recovered)
{
    /// <summary>The share on which enough readings agree.</summary>
    public double Agreed => Ok + Recovered;

    public static Shares Of(Func<ReconstructionStatus, long> count)
    {
        long ok = count(ReconstructionStatus.Ok);
        long recovered = count(ReconstructionStatus.Recovered);
        double decoded = Math.Max(1, ok + recovered + count(ReconstructionStatus.Inconsistent));
        return new(ok / decoded, recovered / decoded);
    }

    public string Describe(Plan plan, string format = "0.0%") =>
        $"{Ok.ToString(format, null)} Ok"
        + (plan.Parts.Count > 0 || Recovered > 0 ? $" and {Recovered.ToString(format, null)} Recovered" : "");
}
