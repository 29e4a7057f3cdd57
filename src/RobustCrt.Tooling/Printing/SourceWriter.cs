using System.Text;

namespace RobustCrt.Tooling.Printing;

/// <summary>Indented text with the same line ends on every machine. It takes strings only, so no culture can reach a number.</summary>
internal sealed class SourceWriter(int depth = 0)
{
    /// <summary>What a statement may take after its indentation.</summary>
    private const int LongestStatement = 110;

    private const int IndentSize = 4;

    /// <summary>Where a long statement may break, from the best place to the worst.</summary>
    private static readonly string[] Joints = [" : ", " ? ", " || ", " | ", " && ", ", ", " + ", " - "];

    private readonly StringBuilder _text = new();
    private int _depth = depth;
    private bool _atStartOfBlock = true;

    public void Line(string line)
    {
        _text.Append(' ', line.Length == 0 ? 0 : IndentSize * _depth).Append(line).Append('\n');
        _atStartOfBlock = line.Length == 0;
    }

    /// <summary>A line of code, broken at its outermost operators if it is long.</summary>
    public void Statement(string code) => Statement(code, remark: "");

    /// <summary>The same with a comment after it, which is never broken.</summary>
    public void Statement(string code, string remark)
    {
        string indent = "";
        while (code.Length > LongestStatement && BreakIn(code) is > 0 and int at)
        {
            string head = code.Substring(0, at);
            Line(indent + head);
            code = code.Substring(at + 1);
            indent = new string(' ', IndentSize);
        }

        Line(indent + code + remark);
    }

    /// <summary>Writes text of several lines at the current depth.</summary>
    public void Lines(string text)
    {
        foreach (string line in text.TrimEnd().Split('\n'))
        {
            Line(line.TrimEnd());
        }
    }

    /// <summary>Copies what another writer has written at the same depth.</summary>
    public void Append(SourceWriter other)
    {
        _text.Append(other._text);
        _atStartOfBlock = false;
    }

    /// <summary>A blank line, unless a block has just opened or there is one already.</summary>
    public void BlankLine()
    {
        if (!_atStartOfBlock)
        {
            Line("");
        }
    }

    public void Block(string header, Action body)
    {
        Statement(header);
        Line("{");
        _atStartOfBlock = true;
        _depth++;
        body();
        _depth--;
        Line("}");
    }

    public override string ToString() => _text.ToString();

    /// <summary>The blank to break at: among those that keep the line short, the least nested, then the best, then the last.</summary>
    private static int BreakIn(string code)
    {
        (int Rank, int At) best = (int.MaxValue, 0);
        int nesting = 0;
        bool inText = false;
        for (int i = 0; i < LongestStatement; i++)
        {
            inText ^= code[i] == '"';
            nesting += code[i] == '(' ? 1 : 0;
            nesting -= code[i] == ')' ? 1 : 0;
            int joint = inText || code[i] is not (' ' or ',') ? -1 : JointAt(code, i);
            int rank = nesting * Joints.Length + joint;
            if (joint >= 0 && rank <= best.Rank)
            {
                best = (rank, code[i] == ',' ? i + 1 : i);
            }
        }

        return best.At;
    }

    private static int JointAt(string code, int at) =>
        Array.FindIndex(Joints, joint => string.CompareOrdinal(code, at, joint, 0, joint.Length) == 0);
}
