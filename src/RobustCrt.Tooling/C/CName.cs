using System.Text.RegularExpressions;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The name that starts every identifier of a header. Code is printed with <c>crt_</c> and <c>CRT_</c>, and renamed last.</summary>
internal sealed class CName
{
    private const string Keywords =
        "auto bool break case char const continue default do double else enum extern false float for goto if inline int long "
        + "register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile while";

    /// <summary>With _MIN or _MAX, these are macros of the standard headers of C and POSIX.</summary>
    private const string StandardLimits =
        "^(U?INT(_LEAST|_FAST)?[0-9]*|U?INT(PTR|MAX)|S?SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC|[SU]?CHAR|U?SHRT|U?L?LONG|U?LONG_LONG"
        + "|(FLT([0-9]+X?)?|L?DBL)(_TRUE|_NORM)?|RAND|FILENAME|FOPEN|TMP|MB_(LEN|CUR)|PATH|((HOST|LOGIN|TTY|CHARCLASS|XATTR)_)?NAME"
        + "|AIO_(LISTIO|PRIO_DELTA)|AIO|ARG|ATEXIT|BC_(BASE|DIM|SCALE|STRING)|CHILD|COLL_WEIGHTS|DELAYTIMER|EXPR_NEST|IOV|LINE|LINK"
        + "|MQ_(OPEN|PRIO)|NGROUPS|OPEN|PTHREAD_(KEYS|STACK|THREADS)|RE_DUP|RTSIG|SEM_(NSEMS|VALUE)|SIGQUEUE|STREAM|SYMLINK|SYMLOOP"
        + "|TIMER|TZNAME|XATTR_(SIZE|LIST))$";

    /// <summary>The headers of C, of POSIX, and those that common C libraries include from them.</summary>
    private const string StandardHeaders =
        "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic stdbit stdbool "
        + "stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype "
        + "aio cpio dirent dlfcn endian fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen libintl monetary mqueue ndbm netdb "
        + "nl_types poll pthread pwd regex sched search semaphore spawn strings syslog tar termios unistd utime utmpx wordexp "
        + "alloca features malloc memory newlib reent windows";

    /// <exception cref="UnprintableException">C cannot use it.</exception>
    public CName(string text)
    {
        Text = text;
        if (Objection(text) is { } cause)
        {
            throw new UnprintableException($"The name '{CSpelling.Plain(text)}' {cause}");
        }
    }

    public string Text { get; }

    /// <summary>Whether a file of this name on the include path would be taken for a standard header.</summary>
    public bool HidesStandardHeader => StandardHeaders.Split(' ').Contains(Text);

    /// <summary>The C spelling of a type's name: TurretAxis gives turret_axis.</summary>
    public static string SnakeCase(string typeName) =>
        Regex.Replace(typeName, "(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_").ToLowerInvariant();

    public string Rename(string code) =>
        Regex.Replace(code, @"\b(crt|CRT)_", match => (match.Value == "crt_" ? Text : Text.ToUpperInvariant()) + "_");

    private static string? Objection(string text)
    {
        if (!Regex.IsMatch(text, @"\A[A-Za-z_][A-Za-z0-9_]*\z"))
        {
            return "is not a C identifier: use ASCII letters, digits and underscores, and start with a letter";
        }

        if (Keywords.Split(' ').Contains(text))
        {
            return "is a keyword of C, not an identifier";
        }

        if (Regex.IsMatch(text, "^_|__|_$"))
        {
            return "would make identifiers that C or C++ reserves: keep underscores single, and away from its ends";
        }

        string upper = text.ToUpperInvariant();
        return Regex.IsMatch(upper, StandardLimits) ? $"would redefine the standard macro {upper}_MAX or {upper}_MIN" : null;
    }
}
