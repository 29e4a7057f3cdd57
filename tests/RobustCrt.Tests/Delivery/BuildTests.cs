namespace RobustCrt.Tests.Delivery;

[Trait(Effort.Length, Effort.Lengthy)]
public class BuildTests
{
    [LinuxFact]
    public void AFailedReferenceAssemblyFailsTheNextBuildToo()
    {
        using var copy = new Scratch();
        string files = $"git -C '{Repository.Root}' ls-files --cached --others --exclude-standard src 'Directory.*'";
        copy.Run("bash", "-c", $"{files} | tar -C '{Repository.Root}' --ignore-failed-read -cT - | tar -x").Succeeded();
        copy.Write("src/RobustCrt.Runtime/Broken.cs", "#if REFERENCE_ASSEMBLY\n#error The reference assembly is broken.\n#endif\n");
        for (int build = 0; build < 2; build++)
        {
            Outcome outcome = copy.Run("dotnet", "build", "src/RobustCrt.Runtime", "--framework", "net10.0", "-p:RunAnalyzers=false");
            Assert.NotEqual(0, outcome.Code);
            Assert.Contains("The reference assembly is broken.", outcome.Output);
        }
    }
}
