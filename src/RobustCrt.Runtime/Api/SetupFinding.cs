namespace RobustCrt;

/// <summary>One thing that is wrong with a set-up.</summary>
public sealed class SetupFinding
{
    internal SetupFinding(SetupFindingKind kind, string message, IReadOnlyList<SetupCure> cures) =>
        (Kind, Message, Cures) = (kind, message, cures);

    /// <summary>The cause, or the likeliest one.</summary>
    public SetupFindingKind Kind { get; }

    /// <summary>The symptom, the cause and the first cure, in whole sentences.</summary>
    public string Message { get; }

    /// <summary>The set-ups that passed the trial, with the likeliest first. It is empty if none did.</summary>
    public IReadOnlyList<SetupCure> Cures { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
