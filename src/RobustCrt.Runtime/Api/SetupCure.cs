namespace RobustCrt;

/// <summary>A set-up that has been tried on the log, and fits it.</summary>
public sealed class SetupCure
{
    internal SetupCure(
        SetupFindingKind kind,
        string description,
        Reconstructor decoder,
        bool needsCalibration,
        IReadOnlyList<int>? imageOrder = null
    )
    {
        Kind = kind;
        Description = description;
        Decoder = decoder;
        NeedsCalibration = needsCalibration;
        ImageOrder = imageOrder;
    }

    /// <summary>The slip that it undoes.</summary>
    public SetupFindingKind Kind { get; }

    /// <summary>What to change, in whole sentences.</summary>
    public string Description { get; }

    /// <summary>A decoder with that change, of the same type as the one that was checked. If the cure is a calibration, the decoder has its corrections.</summary>
    public Reconstructor Decoder { get; }

    /// <summary>Whether the log decodes badly under this declaration until a calibration is fitted. The trial itself ignores offsets.</summary>
    public bool NeedsCalibration { get; }

    /// <summary>For a scan, the present index of the image that belongs in each place. It is null for a log.</summary>
    public IReadOnlyList<int>? ImageOrder { get; }

    /// <summary>The description.</summary>
    public override string ToString() => Description;

    internal SetupCure ForScan(int images) =>
        new(Kind, Description, Decoder, NeedsCalibration, ImageOrder ?? [.. Enumerable.Range(0, images)]);
}
