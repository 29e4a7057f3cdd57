namespace RobustCrt.Aids;

/// <summary>When one row of a log counts as following another, and what follows from that.</summary>
internal static class Links
{
    /// <summary>A step of more turns than this might as well have gone the other way round.</summary>
    public const double LongestStep = 0.25;

    /// <summary>Rows in no order are linked by chance on up to a quarter of their steps, so a log needs a greater share to have an order.</summary>
    public const double OrderedShare = 0.3;

    /// <summary>A run shows the ratio once some reading has gone this many turns, over which its ripple cancels.</summary>
    public const double LeastTurns = 2;

    /// <summary>Measured logs with a right set-up have a jump share of up to 10%, and wrong set-ups mostly have 40% or more.</summary>
    public const double WarningShare = 0.2;

    /// <summary>The share of the range, or of the rows, that counts as nearly all.</summary>
    public const double NearlyAll = 0.9;

    /// <summary>Over a part of a turn, ripple looks like a slope and leaves no scatter. An uncorrected projector's has an RMS of up to this many turns.</summary>
    public const double StrongRipple = 0.03;
}
