using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>A command that can show how it is called.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public string[] Examples => examples;

    protected Option<bool> Json { get; } = new("--json") { Description = "Write the result as JSON." };

    public abstract void Run(ParseResult call, Terminal terminal);

    protected void AddOptions(params IEnumerable<Option> options)
    {
        foreach (Option option in options.Append(Json))
        {
            Options.Add(option);
        }
    }
}

/// <summary>The commands, their help, and the one line that a failure gets.</summary>
internal static class Tool
{
    private const int Failed = 1;
    private const int WrongCall = 2;
    private const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        ToolCommand[] commands = [new AnalyzeCommand(), new DesignCommand(), new SimulateCommand(), new DecodeCommand()];
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, commands);
        var root = new Command("robustcrt", "Recover a quantity from noisy readings modulo several periods, and choose those periods.")
        {
            help,
            new VersionOption(),
        };
        Array.ForEach(commands, root.Subcommands.Add);

        ParseResult call = root.Parse(
            args.Length == 0 ? ["--help"] : DecodeCommand.WithFileFirst(args),
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        int Fail(int code, string message)
        {
            terminal.Error.WriteLine("robustcrt: " + Terminal.OneLine(message));
            return code;
        }

        if (call.Errors.Count > 0)
        {
            string reason =
                call.UnmatchedTokens.Count > 0
                    ? $"'{call.UnmatchedTokens[0]}' is not a command or an option here."
                    : call.Errors[0].Message;
            return Fail(WrongCall, $"{reason} See --help.");
        }

        try
        {
            if (call.Action is not null || call.CommandResult.Command is not ToolCommand command)
            {
                return call.Invoke(new InvocationConfiguration { Output = terminal.Text, Error = terminal.Error });
            }

            command.Run(call, terminal);
            return 0;
        }
        catch (DeclarationException error)
        {
            return Fail(WrongCall, error.ToArgumentException().Message);
        }
        catch (ArgumentException error)
        {
            return Fail(WrongCall, error.Message);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            return Fail(Failed, error.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(Interrupted, "Interrupted.");
        }
    }

    private sealed class HelpWithExamples(HelpAction help, ToolCommand[] commands) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = help.Invoke(parseResult);
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (
                string example in (parseResult.CommandResult.Command as ToolCommand)?.Examples
                    ?? commands.Select(command => command.Examples[0])
            )
            {
                output.WriteLine("  robustcrt " + example);
            }

            return code;
        }
    }
}
