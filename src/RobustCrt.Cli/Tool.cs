using System.CommandLine;
using System.CommandLine.Help;
using RobustCrt.Declarations;
using RobustCrt.Tooling.C;

namespace RobustCrt.Cli;

/// <summary>The commands, and the one line that a failure gets.</summary>
internal static class Tool
{
    private const int Failed = 1;
    private const int WrongCall = 2;

    /// <summary>What a shell reports for a program that SIGINT or SIGPIPE has ended.</summary>
    private const int Interrupted = 130,
        OutputClosed = 141;

    public static int Run(string[] args, Terminal terminal)
    {
        int Fail(int code, string message)
        {
            terminal.Messages.Say("robustcrt: " + message);
            return code;
        }

        ParseResult call = Parse(args, terminal);
        if (call.Errors.Count > 0)
        {
            bool hasStranger = call.UnmatchedTokens.Count > 0;
            string reason = hasStranger ? $"'{call.UnmatchedTokens[0]}' is not a command or an option here." : call.Errors[0].Message;
            return Fail(WrongCall, $"{reason} See --help.");
        }

        try
        {
            if (call.Action is not null || call.CommandResult.Command is not ToolCommand command)
            {
                return call.Invoke(
                    new InvocationConfiguration
                    {
                        Output = terminal.Text,
                        Error = terminal.Error,
                        EnableDefaultExceptionHandler = false,
                    }
                );
            }

            command.Run(call, terminal);
            return 0;
        }
        catch (DeclarationException error)
        {
            return Fail(WrongCall, error.ToArgumentException().Message);
        }
        catch (UnprintableException error)
        {
            return Fail(WrongCall, error.Message + ".");
        }
        catch (ArgumentException error)
        {
            return Fail(WrongCall, error.Message);
        }
        catch (OutputClosedException)
        {
            return OutputClosed;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            return Fail(Failed, error.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(Interrupted, "Interrupted.");
        }
        catch (Exception error) when (IsOutOfMemory(error))
        {
            return Fail(Failed, "There is not enough memory for this input. Decode a part of it at a time, or allow the tool more memory.");
        }
    }

    /// <summary>Another thread, a type's initializer or a library may have wrapped the exception.</summary>
    private static bool IsOutOfMemory(Exception? error) =>
        error is OutOfMemoryException || (error is not null && IsOutOfMemory(error.InnerException));

    private static ParseResult Parse(string[] args, Terminal terminal)
    {
        ToolCommand[] commands =
        [
            new AnalyzeCommand(),
            new DesignCommand(),
            new SimulateCommand(),
            new DecodeCommand(),
            new UnwrapCommand(),
            new CalibrateCommand(),
            new GenerateCommand(),
        ];
        var root = new Command("robustcrt", "Recover a quantity from noisy readings modulo several periods, and choose those periods.")
        {
            new HelpOption { Action = new Help(commands, terminal) },
            new VersionOption(),
        };
        Array.ForEach(commands, root.Subcommands.Add);

        string[] ordered = args.Length == 0 ? ["--help"] : LogArguments.WithFilesApart(args, commands);
        return root.Parse(ordered, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }
}
