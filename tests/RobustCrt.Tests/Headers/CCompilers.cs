namespace RobustCrt.Tests.Headers;

/// <summary>For tests that need a C compiler.</summary>
public sealed class CompilerFactAttribute : FactAttribute
{
    public CompilerFactAttribute() => Skip = CCompilers.Installed.Length > 0 ? null : "It needs gcc or clang, on Linux.";
}

public sealed class CompilerTheoryAttribute : TheoryAttribute
{
    public CompilerTheoryAttribute() => Skip = new CompilerFactAttribute().Skip;
}

/// <summary>Builds and runs C with each compiler that is installed, as C99 and as C++, under the undefined-behaviour sanitizer.</summary>
public static class CCompilers
{
    private const string Flags =
        "-Wall -Wextra -Wconversion -Wdouble-promotion -pedantic -Werror -fsanitize=undefined,float-cast-overflow -fsanitize-undefined-trap-on-error";

    private static readonly string[] Known = ["gcc -std=c99 -O1", "g++ -x c++ -std=c++11", "clang -std=c99", "clang++ -x c++ -std=c++17"];

    public static string[] Installed { get; } = [.. Known.Where(command => OperatingSystem.IsLinux() && IsOnPath(command.Split(' ')[0]))];

    /// <summary>What main.c prints, from each compiler. The sanitizer traps, so it needs no library of its own.</summary>
    public static IEnumerable<string> Run(Scratch scratch)
    {
        foreach (string[] command in Installed.Select(command => $"{command} {Flags} main.c -o main -lm".Split(' ')))
        {
            scratch.Run(command[0], command[1..]).Succeeded();
            yield return scratch.Run(scratch["main"]).Succeeded().Output;
        }
    }

    private static bool IsOnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Any(folder => File.Exists(Path.Combine(folder, program)));
}
