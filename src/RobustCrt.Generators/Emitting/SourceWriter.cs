using System.Text;

namespace RobustCrt.Generators.Emitting;

/// <summary>Indented text with the same line ends on every machine. It takes strings only, so no culture can reach a number.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atStartOfBlock = true;

    public void Line(string line)
    {
        _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');
        _atStartOfBlock = line.Length == 0;
    }

    /// <summary>Writes text of several lines at the current depth.</summary>
    public void Lines(string text)
    {
        foreach (string line in text.TrimEnd().Split('\n'))
        {
            Line(line.TrimEnd());
        }
    }

    /// <summary>A blank line, unless a block has just opened or there is one already.</summary>
    public void Gap()
    {
        if (!_atStartOfBlock)
        {
            Line("");
        }
    }

    public void Block(string header, Action body)
    {
        Line(header);
        Line("{");
        _atStartOfBlock = true;
        _depth++;
        body();
        _depth--;
        Line("}");
    }

    /// <summary>Starts a public member.</summary>
    public void Summary(string text)
    {
        Gap();
        Line($"/// <summary>{text}</summary>");
    }

    public override string ToString() => _text.ToString();
}
