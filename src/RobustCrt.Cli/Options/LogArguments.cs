using System.CommandLine;
using System.Text;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>The argument that names a log, and the options that say how to read it.</summary>
internal sealed class LogArguments
{
    /// <summary>Far past the part of a log that is searched for its header.</summary>
    private const int LastHeaderLine = 100_000;

    private readonly Option<string[]> _columns = new("--columns")
    {
        Description = "The columns with the readings, by name or by position from 1.",
        HelpName = "name name ...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> _hold = new("--hold")
    {
        Description = "Keep each reading's last value, in a log that has only some of them on each row.",
    };

    private readonly Option<string> _separator = new("--separator")
    {
        Description = "The character between cells, or 'tab', or 'space' for aligned columns. Detected by default.",
        HelpName = "char",
    };

    private readonly Option<string> _decimal = new("--decimal")
    {
        Description = "The decimal mark. Detected by default.",
        HelpName = "point|comma",
    };
    private readonly NumberOption _headerLine = new("--header-line", "The line with the column names, or 0 for none. Detected by default.");
    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The text encoding, such as utf-16 or shift_jis. Detected by default.",
    };

    public Argument<string?> File { get; } =
        new("FILE")
        {
            Description = "The log, which may be gzipped. Standard input if it is - or left out.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public IEnumerable<Option> All => [_columns, _hold, _separator, _decimal, _headerLine, _encoding];

    /// <summary>Files named after a list of numbers or columns would be taken for more of them, so that list is moved to the end.</summary>
    public static string[] WithFilesApart(string[] args, IEnumerable<Command> commands)
    {
        if (commands.FirstOrDefault(each => each.Name == args[0]) is not { Arguments.Count: > 0 } command || args.Contains("--"))
        {
            return args;
        }

        Option? OptionAt(int i) =>
            command.Options.FirstOrDefault(option => option.Aliases.Append(option.Name).Contains(args[i].Split('=')[0]));

        for (int start = 1; start < args.Length; start++)
        {
            int end = Enumerable.Range(start + 1, args.Length - start - 1).FirstOrDefault(i => OptionAt(i) is not null, args.Length);
            int files = end;
            while (
                OptionAt(start) is { AllowMultipleArgumentsPerToken: true } list
                && files > start + 2
                && IsFile(args[files - 1], list)
                && (files == end || list is NumberOption)
            )
            {
                files--;
            }

            if (files < end)
            {
                return WithFilesApart([.. args[..start], .. args[files..], .. args[start..files]], commands);
            }
        }

        return args;
    }

    /// <summary>The log's path. Standard input may be redirected from a file too.</summary>
    public string PathOf(ParseResult call) => call.GetValue(File) is { } path and not "-" ? path : Paths.StandardInput;

    public Stream Open(ParseResult call, Terminal terminal) =>
        call.GetValue(File) switch
        {
            null or "-" => terminal.Input ?? throw new ArgumentException("Name a CSV file, or pipe one in."),
            ['-', '-', ..] and string path when !System.IO.File.Exists(path) => throw new ArgumentException(
                $"'{path}' is not an option here. See --help."
            ),
            string path when Directory.Exists(path) => throw new IOException($"'{path}' is a folder, not a CSV file."),
            string path => new FileStream(Paths.Resolve(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0),
        };

    public LogOptions Read(ParseResult call, int count) =>
        new(count)
        {
            Name = call.GetValue(File) is { } path and not "-" ? $"'{path}'" : "standard input",
            Columns = Columns(call.GetValue(_columns) ?? [], count),
            Holds = call.GetValue(_hold),
            Separator = Separator(call.GetValue(_separator)),
            DecimalMark = DecimalMark(call.GetValue(_decimal)),
            HeaderLine = call.GetResult(_headerLine) is null ? null : _headerLine.Count(call, 0, 0, LastHeaderLine),
            Encoding = call.GetValue(_encoding) is { } name ? EncodingNamed(name) : null,
        };

    /// <summary>After numbers, anything with an extension is meant as a file, even a missing one. After names it has to exist.</summary>
    private static bool IsFile(string word, Option list)
    {
        bool looksLikeOne = list is NumberOption && Path.GetExtension(word).Any(char.IsLetter);
        return word == "-" || (NumberOption.TryParse(word) is null && (looksLikeOne || System.IO.File.Exists(word)));
    }

    private static string[]? Columns(string[] given, int count)
    {
        string[] columns = given is [string list] ? list.Split(',') : given;
        if (columns.Length != count && columns.Length > 0)
        {
            throw new ArgumentException($"--columns needs one column for each of the {count} readings; found {columns.Length}.");
        }

        return columns.Length == 0 ? null : columns;
    }

    private static char? Separator(string? text) =>
        text switch
        {
            null => null,
            "tab" or "\\t" or "\t" => '\t',
            "space" => ' ',
            [>= ' ' and <= '~' and not ('"' or '#' or '.' or '-' or '+') and var letter] when !char.IsLetterOrDigit(letter) => letter,
            _ => throw new ArgumentException($"--separator is one character such as , or ; or the word tab or space; '{text}' is not."),
        };

    private static char? DecimalMark(string? text) =>
        text switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => throw new ArgumentException($"--decimal is point or comma; '{text}' is neither."),
        };

    private static Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"--encoding takes a name such as utf-8, utf-16 or windows-1252; '{name}' is not known.", error);
        }
    }
}
