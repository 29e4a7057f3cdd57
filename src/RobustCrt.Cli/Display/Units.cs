using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>The units of readings, in words.</summary>
internal static class Units
{
    public static string OfBound(Plan plan)
    {
        string[] units = [.. plan.Scheme.Channels.Select(channel => Of(channel, plan.Declaration)).Distinct()];
        return units is [string shared] ? shared : "each reading's own unit";
    }

    private static string Of(Channel channel, Declaration declaration)
    {
        if (channel.Scale == 1 && declaration.Kind != DeclarationKind.Frequencies)
        {
            return "the value's own unit";
        }

        return channel.FullScale.Abs().ToDouble() switch
        {
            1 => "turns",
            360 => "degrees",
            double turn when Math.Abs(turn - Math.Tau) < 1e-6 => "radians",
            _ => $"counts, {channel.FullScale.Abs()} to a turn",
        };
    }
}
