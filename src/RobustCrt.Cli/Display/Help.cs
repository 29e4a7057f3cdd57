using System.CommandLine;
using System.CommandLine.Invocation;

namespace RobustCrt.Cli;

/// <summary>Writes a command's options and examples, in words that stay whole at 80 columns.</summary>
internal sealed class Help(ToolCommand[] commands, Terminal terminal) : SynchronousCommandLineAction
{
    /// <summary>Where descriptions start. A longer name has its description on the next line.</summary>
    private const int Indent = 28;

    /// <summary>Help is read in a pager too, and long lines are hard to read on any screen.</summary>
    private const int UsualWidth = 80,
        MostWidth = 110;

    private readonly TextWriter _text = terminal.Text;
    private readonly int _width = Math.Min(terminal.Results.Width ?? UsualWidth, MostWidth);

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        var own = command as ToolCommand;
        Screen.Wrap(command.Description ?? "", _width).ForEach(_text.WriteLine);
        _text.WriteLine();
        _text.WriteLine(
            $"Usage: robustcrt {own?.Name ?? "COMMAND"}{string.Concat(command.Arguments.Select(each => $" [{each.Name}]"))} [options]"
        );
        Section("Commands", command.Subcommands.Select(each => (each.Name, each.Description)));
        Section("Arguments", command.Arguments.Select(each => (each.Name, each.Description)));
        Section("Options", command.Options.Select(each => (Spelling(each), each.Description)));

        _text.WriteLine();
        _text.WriteLine("Examples:");
        foreach (string example in own?.Examples ?? commands.Select(each => each.Examples[0]))
        {
            const string Continued = " \\\n      ";
            _text.WriteLine("  " + string.Join(Continued, Screen.Wrap("robustcrt " + example, _width - Continued.Length)));
        }

        return 0;
    }

    private static string Spelling(Option option)
    {
        string names = string.Join(", ", option.Aliases.Where(alias => alias is ['-', not '?']).Append(option.Name));
        return option.Arity.MaximumNumberOfValues == 0 || option.ValueType == typeof(bool)
            ? names
            : $"{names} <{option.HelpName ?? "name"}>";
    }

    private void Section(string title, IEnumerable<(string Name, string? Description)> items)
    {
        foreach ((int index, (string name, string? description)) in items.Index())
        {
            if (index == 0)
            {
                _text.WriteLine();
                _text.WriteLine(title + ":");
            }

            string head = $"  {name}  ";
            string margin = new(' ', Indent);
            _text.Write(head.Length > Indent ? head.TrimEnd() + _text.NewLine + margin : head.PadRight(Indent));
            _text.WriteLine(string.Join(_text.NewLine + margin, Screen.Wrap(description ?? "", _width - Indent)));
        }
    }
}
