namespace RobustCrt.Tests.Delivery;

/// <summary>Packs the repository once. The version is new each time, so that no cached package can stand in for this one.</summary>
public sealed class Packages : IDisposable
{
    public Packages()
    {
        string solution = Path.Combine(Repository.Root, "RobustCrt.sln");
        Scratch.Run("dotnet", "pack", solution, "-c", "Release", "--output", Feed, $"-p:PackageVersion={Version}").Succeeded();
        Scratch
            .Run("dotnet", "tool", "install", "RobustCrt.Cli", "--version", Version, "--tool-path", Scratch["tools"], "--source", Feed)
            .Succeeded();
    }

    public Scratch Scratch { get; } = new();

    public string Version { get; } = "0.0.0-test" + Guid.NewGuid().ToString("N")[..8];

    public string Feed => Scratch["feed"];

    public string Tool => Scratch["tools/robustcrt"];

    public string Reference => $"""<PackageReference Include="RobustCrt" Version="{Version}" />""";

    /// <summary>Writes a project in a folder of its name. It is a .NET 10 app unless the properties say otherwise.</summary>
    public void WriteProject(string name, string source, string? items = null, string properties = "", string language = "cs")
    {
        Scratch.Write($"{name}/Program.{language}", source);
        Scratch.Write(
            $"{name}/{name}.{language}proj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                {properties}
              </PropertyGroup>
              <ItemGroup>{items ?? Reference}</ItemGroup>
            </Project>
            """
        );
    }

    public Outcome Build(string name, params string[] options) =>
        Scratch.Run("dotnet", ["build", name, "--output", $"{name}/out", .. options]);

    public string Run(string name) => Scratch.Run("dotnet", Scratch[$"{name}/out/{name}.dll"]).Succeeded().Output;

    public void Dispose()
    {
        string cache = Scratch.Run("dotnet", "nuget", "locals", "global-packages", "--list").Output.Split(':', 2)[1].Trim();
        string restored = Path.Combine(cache, "robustcrt", Version);
        if (Directory.Exists(restored))
        {
            Directory.Delete(restored, recursive: true);
        }

        Scratch.Dispose();
    }
}

[CollectionDefinition(nameof(Packages))]
public sealed class UsingPackages : ICollectionFixture<Packages>;
