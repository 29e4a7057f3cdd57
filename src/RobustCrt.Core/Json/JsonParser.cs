using System.Globalization;
using System.Text;

namespace RobustCrt.Json;

/// <summary>
/// Parses the JSON of RFC 8259, and also allows a comma after the last item, which people leave when they edit a file.
/// The generator cannot carry a package, and System.Text.Json would force its versions of others on older frameworks.
/// </summary>
internal sealed class JsonParser
{
    /// <summary>A calibration is five levels deep. The limit keeps another kind of file from exhausting the stack.</summary>
    private const int Deepest = 64;

    /// <summary>The letters that may follow a backslash, and what each stands for.</summary>
    private const string EscapeLetters = "\"\\/bfnrt",
        Escaped = "\"\\/\b\f\n\r\t";

    private const int HexDigits = 4;

    private readonly string _text;
    private int _at;
    private int _line = 1;

    private JsonParser(string text) => _text = text;

    /// <summary>The next character, or a zero at the end. JSON allows a zero nowhere.</summary>
    private char Next => _at < _text.Length ? _text[_at] : '\0';

    /// <exception cref="JsonSyntaxException">The text is not one JSON value.</exception>
    public static JsonValue Parse(string text)
    {
        var parser = new JsonParser(text);
        JsonValue root = parser.Value(depth: 0);
        parser.SkipBlanks();
        return parser._at == text.Length ? root : throw parser.Expected("the end of the file");
    }

    private JsonValue Value(int depth)
    {
        SkipBlanks();
        if (Next is '{' or '[' && depth == Deepest)
        {
            throw Expected(FormattableString.Invariant($"at most {Deepest} levels of brackets"));
        }

        int line = _line;
        return Next switch
        {
            '{' => new JsonValue(JsonKind.Object, line) { Items = Items('}', () => Property(depth + 1)) },
            '[' => new JsonValue(JsonKind.List, line) { Items = Items(']', () => Value(depth + 1)) },
            '"' => new JsonValue(JsonKind.Text, line) { Text = Text() },
            '-' or (>= '0' and <= '9') => new JsonValue(JsonKind.Number, line) { Text = Number() },
            _ when Take("true") => new JsonValue(JsonKind.True, line),
            _ when Take("false") => new JsonValue(JsonKind.False, line),
            _ when Take("null") => new JsonValue(JsonKind.Null, line),
            _ => throw Expected("a value"),
        };
    }

    private List<JsonValue> Items(char close, Func<JsonValue> item)
    {
        List<JsonValue> items = [];
        _at++;
        SkipBlanks();
        while (!Take(close))
        {
            items.Add(item());
            SkipBlanks();
            if (Next != close && !Take(','))
            {
                throw Expected($"a comma or '{close}'");
            }

            SkipBlanks();
        }

        return items;
    }

    private JsonValue Property(int depth)
    {
        string name = Next == '"' ? Text() : throw Expected("a property's name in quotes");
        SkipBlanks();
        return Take(':') ? Value(depth) with { Name = name } : throw Expected("a colon");
    }

    private string Text()
    {
        var text = new StringBuilder();
        _at++;
        while (!Take('"'))
        {
            if (Next < ' ')
            {
                throw Expected("a closing quote");
            }

            text.Append(Take('\\') ? Escape() : _text[_at++]);
        }

        return text.ToString();
    }

    private char Escape()
    {
        if (EscapeLetters.IndexOf(Next) is >= 0 and int known)
        {
            _at++;
            return Escaped[known];
        }

        if (!Take('u'))
        {
            throw Expected("an escape such as \\n or \\\\");
        }

        int start = _at;
        for (; _at < start + HexDigits; _at++)
        {
            if (Next is not ((>= '0' and <= '9') or (>= 'a' and <= 'f') or (>= 'A' and <= 'F')))
            {
                throw Expected("four hexadecimal digits");
            }
        }

        return (char)Convert.ToInt32(_text.Substring(start, HexDigits), 16);
    }

    private string Number()
    {
        int start = _at;
        Take('-');
        if (!Take('0'))
        {
            SkipDigits();
        }

        if (Take('.'))
        {
            SkipDigits();
        }

        if (Take('e') || Take('E'))
        {
            _at += Next is '+' or '-' ? 1 : 0;
            SkipDigits();
        }

        return _text.Substring(start, _at - start);
    }

    private void SkipDigits()
    {
        int start = _at;
        while (Next is >= '0' and <= '9')
        {
            _at++;
        }

        if (_at == start)
        {
            throw Expected("a digit");
        }
    }

    private void SkipBlanks()
    {
        for (; Next is ' ' or '\t' or '\r' or '\n'; _at++)
        {
            _line += Next == '\n' ? 1 : 0;
        }
    }

    private bool Take(char letter)
    {
        bool isNext = Next == letter;
        _at += isNext ? 1 : 0;
        return isNext;
    }

    private bool Take(string word)
    {
        bool isNext = string.CompareOrdinal(_text, _at, word, 0, word.Length) == 0;
        _at += isNext ? word.Length : 0;
        return isNext;
    }

    private JsonSyntaxException Expected(string wanted)
    {
        string found =
            _at == _text.Length ? "the file ends"
            : Next is > ' ' and <= '~' ? $"it has '{Next}'"
            : $"it has the character U+{((int)Next).ToString("X4", CultureInfo.InvariantCulture)}";
        return new(FormattableString.Invariant($"line {_line} should have {wanted}, but {found}"));
    }
}
