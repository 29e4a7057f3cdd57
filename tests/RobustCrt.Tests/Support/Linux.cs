namespace RobustCrt.Tests.Support;

/// <summary>For tests that need bash and GNU's file tools.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    public bool NeedsRoot { get; set; }

    public override string Skip
    {
        get =>
            OperatingSystem.IsLinux() && (!NeedsRoot || Environment.IsPrivilegedProcess)
                ? null
                : $"It needs Linux{(NeedsRoot ? " and root" : "")}.";
        set => throw new NotSupportedException();
    }
}

public sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}
