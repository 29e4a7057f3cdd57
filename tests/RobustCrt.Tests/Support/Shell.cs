using System.Diagnostics;
using System.Text;

namespace RobustCrt.Tests.Support;

public sealed record Outcome(int Code, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes).ReplaceLineEndings("\n");

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, Output + Error);
        return this;
    }
}

/// <summary>A folder outside the checkout, in which to run things as a user would.</summary>
public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("robustcrt-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>The tool, in this process.</summary>
    public static Outcome Tool(string arguments, Stream? input = null, params string[] more)
    {
        using var output = new MemoryStream();
        using var text = new StreamWriter(output) { AutoFlush = true };
        using var error = new StringWriter();
        int code = Cli.Tool.Run(
            [.. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more],
            new Cli.Terminal(input, output, text, error, default)
        );
        return new Outcome(code, output.ToArray(), error.ToString());
    }

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Outcome Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            string inherited in start
                .Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase))
                .ToArray()
        )
        {
            start.Environment.Remove(inherited);
        }

        // A build node that lived on would hold the pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        foreach ((string name, string value) in Variables)
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start);
        using var output = new MemoryStream();
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.ToArray(), error.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
