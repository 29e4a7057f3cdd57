namespace RobustCrt.Tests.Delivery;

/// <summary>The package among the SDK's own tools, as users' projects meet them.</summary>
[Collection(nameof(Packages))]
[Trait(Effort.Length, Effort.Lengthy)]
public class ConsumerTests(Packages packages)
{
    [Fact]
    public void DotnetFormatChangesNoModuliRangeOrSignature()
    {
        const string Source = """
            using RobustCrt;

            System.Console.Write(1);

            [Moduli(2801, 2603, 2399)]
            partial class Coprime { }

            [Moduli(234, 377, Tolerance = 20)]
            partial class Hopeful { }

            [Moduli(10, 45, 30)]
            partial class Redundant { }

            [Frequencies(10.526, 9.524)]
            partial class Rounded { }

            [Frequencies(105 / 17, 5.5)]
            partial class Truncated { }

            [Moduli(180, 220, Max = 1976)]
            partial class Closing { }

            [Frequencies(3, 4, FullScales = [4096, 1024])]
            partial class Unequal { }

            [Moduli(180, 220, 486, 513)]
            partial class Staged { }

            [Moduli(560, 480, 210, Method = ReconstructionMethod.SingleStage)]
            partial class Short { }

            """;
        packages.WriteProject("formatted", Source);
        packages
            .Scratch.Run("dotnet", "format", "formatted", "--severity", "info", "--exclude-diagnostics", "CA1852", "IDE0040")
            .Succeeded();

        // The one safe fix shows that the fixes were loaded and run.
        string expected = Source.Replace(", Method = ReconstructionMethod.SingleStage", "");
        Assert.Equal(expected, File.ReadAllText(packages.Scratch["formatted/Program.cs"]));
    }

    [Fact]
    public void ABuildNamesTheRealCauseOnce()
    {
        const string Source = """
            using RobustCrt;
            System.Console.Write(1);
            [Moduli(40, 60, Max = 500)] partial class Sensor { }
            class User { const int Top = Sensor.Crt.Max; }
            """;
        packages.WriteProject("hidden", Source);
        string output = packages.Build("hidden", "-clp:NoSummary").Output;
        Assert.Single(output.Split('\n').Distinct(), line => line.Contains("error RCRT004"));
    }

    [Theory]
    [InlineData("latest")]
    [InlineData("12")]
    public void ALibraryForTwoFrameworksKeepsItsMembersAndRunsInANewerApp(string language)
    {
        const string Library = """
            using RobustCrt;
            [assembly: System.CLSCompliant(true)]
            [Moduli(180, 220)]
            public static partial class Pair
            {
                public static int Changed() => (Decode(154, 134) with { Value = 5 }).Value;
            }
            """;
        string name = "library" + language;
        string properties = $"""
            <OutputType>Library</OutputType><LangVersion>{language}</LangVersion><EnablePackageValidation>true</EnablePackageValidation>
            <TargetFramework></TargetFramework><TargetFrameworks>netstandard2.0;net10.0</TargetFrameworks>
            """;
        packages.WriteProject(name, Library, properties: properties);

        // NuGet warns of a stable package that depends on a prerelease, which ours is here.
        packages.Scratch.Run("dotnet", "pack", name, "-c", "Release", "-p:VersionSuffix=test").Succeeded();

        string older = $"""<Reference Include="../{name}/bin/Release/netstandard2.0/{name}.dll" />""";
        packages.WriteProject("app" + language, "System.Console.Write(Pair.Changed());", packages.Reference + older);
        packages.Build("app" + language).Succeeded();
        Assert.Equal("5", packages.Run("app" + language));
    }
}
