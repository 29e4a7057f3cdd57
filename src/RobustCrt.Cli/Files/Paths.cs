using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace RobustCrt.Cli;

/// <summary>Finds the file that a path means to the operating system. .NET takes .. by its spelling, which is wrong after a link.</summary>
internal static partial class Paths
{
    public const string StandardInput = "/dev/stdin";

    /// <summary>Linux's own limit on links in a path.</summary>
    private const int MostLinks = 40;

    /// <summary>The path with every link followed, but for one that stands for an open descriptor. The file itself need not exist.</summary>
    /// <exception cref="IOException">Its folder does not exist, or its links form a loop.</exception>
    public static string Resolve(string path)
    {
        if (OperatingSystem.IsWindows() && Path.GetFullPath(path) is ['\\', '\\', '.', '\\', ..] device)
        {
            // Such as NUL, or a named pipe.
            return device;
        }

        string current = path;
        for (int links = 0; links <= MostLinks; links++)
        {
            string folder = Folder(Path.GetDirectoryName(current)) ?? throw new IOException($"The folder of '{path}' does not exist.");
            current = Path.Join(folder, Path.GetFileName(current));
            if (Descriptor(current) is not null || new FileInfo(current).LinkTarget is not { } target)
            {
                return current;
            }

            current = Path.Combine(folder, target);
        }

        throw new IOException($"The links in '{path}' form a loop.");
    }

    /// <summary>The descriptor of this process that a resolved path such as /dev/stdout leads to, or null.</summary>
    public static int? Descriptor(string resolved)
    {
        Match match = DescriptorPath().Match(resolved);
        bool isOurs = match.Success && (!match.Groups["process"].Success || match.Groups["process"].Value == $"{Environment.ProcessId}");
        return isOurs && int.TryParse(match.Groups["number"].Value, out int number) ? number : null;
    }

    private static string? Folder(string? path)
    {
        path = string.IsNullOrEmpty(path) ? "." : path;
        if (OperatingSystem.IsWindows())
        {
            return Directory.Exists(path) ? Path.GetFullPath(path) : null;
        }

        return RealPath(path, 0);
    }

    /// <summary>With no buffer it returns one from malloc, which the marshaller frees.</summary>
    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial string? RealPath(string path, nint buffer);

    [GeneratedRegex("^(/dev|/proc/(?<process>[0-9]+))/fd/(?<number>[0-9]+)$")]
    private static partial Regex DescriptorPath();
}
