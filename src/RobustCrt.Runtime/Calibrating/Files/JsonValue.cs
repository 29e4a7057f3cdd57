using System.Globalization;
using System.Runtime.Serialization.Json;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>
/// One value in a calibration file, which names its place in every error. The parser is the one that every framework includes,
/// and it presents JSON as XML. System.Text.Json would force its versions of several packages on users of the older frameworks.
/// </summary>
internal sealed class JsonValue
{
    /// <summary>A calibration is five levels deep. The limit keeps another kind of file from exhausting the stack.</summary>
    private const int Deepest = 64;

    private readonly XElement _element;
    private readonly string _path;
    private readonly HashSet<XElement> _read = [];

    private JsonValue(XElement element, string path)
    {
        _element = element;
        _path = path;
    }

    private string? Type => _element.Attribute("type")?.Value;

    /// <exception cref="CalibrationException">The text is not one JSON object.</exception>
    public static JsonValue Parse(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var quotas = new XmlDictionaryReaderQuotas
        {
            MaxDepth = Deepest,
            MaxStringContentLength = int.MaxValue,
            MaxNameTableCharCount = int.MaxValue,
        };
        string place = "";
        try
        {
            // The parser does not count lines, so a first pass finds the property at which it fails.
            using XmlReader trial = JsonReaderWriterFactory.CreateJsonReader(bytes, quotas);
            while (trial.Read())
            {
                place =
                    trial.NodeType == XmlNodeType.Element && trial.LocalName is not ("root" or "item") ? $" near {trial.LocalName}" : place;
            }

            // The parser would take the end of the text for the end of the object.
            using XmlReader reader = JsonReaderWriterFactory.CreateJsonReader(bytes, quotas);
            var root = new JsonValue(XElement.Load(reader, LoadOptions.PreserveWhitespace), "");
            return root.Type == "object" && text.TrimEnd().Last() == '}' ? root : throw new XmlException();
        }
        catch (Exception error) when (error is XmlException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new CalibrationException($"The file is damaged{place}, or is not a calibration.", error);
        }
    }

    /// <summary>The property with a name in any case, or null if the object lacks it.</summary>
    public JsonValue? Find(string name)
    {
        XElement[] found =
        [
            .. Expect("object", "an object").Elements().Where(each => NameOf(each).Equals(name, StringComparison.OrdinalIgnoreCase)),
        ];
        _read.UnionWith(found);
        return found.Length switch
        {
            0 => null,
            1 => new JsonValue(found[0], PathOf(name)),
            _ => throw Inspection.Damaged(PathOf(name), "is given twice"),
        };
    }

    public JsonValue this[string name] => Find(name) ?? throw Inspection.Damaged(PathOf(name), "is missing");

    /// <summary>Reads an object. A property that the function does not ask for is refused, since it may be a misspelt one.</summary>
    public T Object<T>(Func<JsonValue, T> read)
    {
        T result = read(this);
        return _element.Elements().FirstOrDefault(each => !_read.Contains(each)) is { } stranger
            ? throw Inspection.Damaged(PathOf(NameOf(stranger)), "is not a property of a calibration")
            : result;
    }

    public T[] List<T>(Func<JsonValue, T> read) =>
        [
            .. Expect("array", "a list")
                .Elements()
                .Select((item, i) => read(new JsonValue(item, FormattableString.Invariant($"{_path}[{i}]")))),
        ];

    public JsonValue? UnlessNull() => Type == "null" ? null : this;

    public double Number() =>
        double.TryParse(Expect("number", "a number").Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && RealChannel.IsFinite(number)
            ? number
            : throw Inspection.Damaged(_path, "is not a number");

    public int Whole() =>
        int.TryParse(Expect("number", "a whole number").Value, NumberStyles.Integer, CultureInfo.InvariantCulture, out int whole)
            ? whole
            : throw Inspection.Damaged(_path, "is not a whole number");

    public bool Flag() => Expect("boolean", "true or false").Value == "true";

    public string Text() => Expect("string", "text").Value;

    /// <summary>A name that XML does not allow is in an attribute.</summary>
    private static string NameOf(XElement property) => property.Attribute("item")?.Value ?? property.Name.LocalName;

    private string PathOf(string name) => _path.Length == 0 ? name : $"{_path}.{name}";

    private XElement Expect(string type, string wanted) => Type == type ? _element : throw Inspection.Damaged(_path, $"is not {wanted}");
}
