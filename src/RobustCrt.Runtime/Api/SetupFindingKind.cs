namespace RobustCrt;

/// <summary>What a <see cref="SetupCheck"/> found, or what a cure undoes.</summary>
public enum SetupFindingKind
{
    /// <summary>A full scale or a unit is wrong.</summary>
    FullScale,

    /// <summary>The columns or the sizes are in another order.</summary>
    Order,

    /// <summary>Periods were given as frequencies, or the reverse.</summary>
    Inverse,

    /// <summary>One tooth count, period or frequency is wrong.</summary>
    Size,

    /// <summary>Some readings run backwards.</summary>
    Backwards,

    /// <summary>The device travels beyond Min or Max.</summary>
    Range,

    /// <summary>The images of a scan are in another order.</summary>
    ImageOrder,

    /// <summary>The readings have offsets or ripple that a calibration removes.</summary>
    Calibration,

    /// <summary>A reading stands still while another moves.</summary>
    StuckReading,

    /// <summary>A reading has numbers such as −1, which may mean that it is missing.</summary>
    Placeholder,

    /// <summary>The readings do not keep to the declared ratio, and no single slip explains that.</summary>
    Ratio,

    /// <summary>The values are not to be trusted, and no cause was found.</summary>
    Unexplained,

    /// <summary>The declared Sigma is about twice or half what the misfits show.</summary>
    Sigma,
}
