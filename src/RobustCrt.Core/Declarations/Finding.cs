namespace RobustCrt.Declarations;

/// <summary>What can be said of a declaration. Each value is the number of its RCRT diagnostic.</summary>
internal enum FindingKind
{
    NotExtensible = 1,
    BadModuli = 2,
    BadGroup = 3,
    BadRange = 4,
    MemberCollision = 5,
    BadOption = 6,
    UsesGeneratedCode = 7,
    NeedsRuntimeLibrary = 8,
    NeedsSigma = 9,
    BadCalibration = 10,
    Report = 100,
    Redundant = 101,
    NoTolerance = 102,
    ShortOfLimit = 103,
    ToleranceUnachievable = 104,
    LooksRounded = 105,
    IntegerDivision = 106,
    RangeHalvesBound = 107,
    RangeLowersBound = 108,
    UnequalFullScales = 109,
    NotNeeded = 110,
    FullScaleTooSmall = 111,
    TypeTooNarrow = 112,
    CaretIsNoPower = 113,
    SigmaTooLarge = 114,
    SwappedArguments = 115,
    DroppedResult = 116,
    TrackerUsedOnce = 117,
    OneReadingSuffices = 118,
    RangeWithinOnePeriod = 119,
    SigmaBelowRounding = 120,
    PlannedInLoop = 121,
    TrackerMayBeUsedOnce = 122,
}

/// <summary>
/// The argument that a finding is about, without syntax. A reading or a group narrows it to that
/// attribute or argument, and an option or an item narrows it further. The default is the whole declaration.
/// </summary>
internal readonly record struct Site(int? Reading = null, int? Group = null, string? Option = null, int? Item = null)
{
    /// <summary>Stands for the whole list of moduli.</summary>
    public const int AllReadings = -1;
}

/// <summary>An error in a declaration, or advice on it.</summary>
internal sealed record Finding(FindingKind Kind, Site Site, string Message)
{
    public string Id => IdOf(Kind);

    /// <summary>Whether it only informs. Sound declarations get these too.</summary>
    public bool IsNote =>
        Kind
            is FindingKind.Report
                or FindingKind.RangeLowersBound
                or FindingKind.UnequalFullScales
                or FindingKind.NotNeeded
                or FindingKind.OneReadingSuffices
                or FindingKind.RangeWithinOnePeriod
                or FindingKind.SigmaBelowRounding
                or FindingKind.PlannedInLoop
                or FindingKind.TrackerMayBeUsedOnce;

    public static string IdOf(FindingKind kind) => FormattableString.Invariant($"RCRT{(int)kind:000}");
}

/// <summary>Stops planning at the first error in a declaration.</summary>
internal sealed class DeclarationException(FindingKind kind, Site site, FormattableString message)
    : Exception(FormattableString.Invariant(message))
{
    public Finding Finding => new(kind, site, Message);

    /// <summary>The same error as callers of the run-time API see it.</summary>
    public ArgumentException ToArgumentException() => new($"{Message} ({Finding.Id}).");
}
