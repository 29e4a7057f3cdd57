using System.Globalization;
using RobustCrt.Declarations;
using RobustCrt.Json;
using static System.FormattableString;

namespace RobustCrt.Calibrations;

/// <summary>One value in a calibration file, which names its property and its line in every error.</summary>
internal sealed class FileValue
{
    private readonly JsonValue _json;
    private readonly string _path;
    private readonly HashSet<string> _asked = new(StringComparer.OrdinalIgnoreCase);

    private FileValue(JsonValue json, string path)
    {
        _json = json;
        _path = path;
    }

    /// <exception cref="CalibrationException">The text is not one JSON object.</exception>
    public static FileValue Parse(string text)
    {
        try
        {
            JsonValue root = JsonParser.Parse(text);
            return root.Kind == JsonKind.Object
                ? new FileValue(root, "")
                : throw new CalibrationException("The file is not a calibration, which starts with '{'.");
        }
        catch (JsonSyntaxException error)
        {
            throw new CalibrationException($"The file is damaged, or is not a calibration: {error.Message}.", error);
        }
    }

    /// <summary>The property with a name in any case, or null if the object lacks it.</summary>
    public FileValue? Find(string name)
    {
        _asked.Add(name);
        FileValue[] found =
        [
            .. Expect(JsonKind.Object, "an object")
                .Items.Where(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(property => new FileValue(property, PathOf(name))),
        ];
        return found.Length < 2 ? found.FirstOrDefault() : throw found[1].Damaged("is given twice");
    }

    public FileValue this[string name] => Find(name) ?? throw Inspection.Damaged(PathOf(name), "is missing");

    /// <summary>Reads an object. A property that the function does not ask for is refused, since it may be a misspelt one.</summary>
    public T Object<T>(Func<FileValue, T> read)
    {
        T result = read(this);
        return _json.Items.FirstOrDefault(property => !_asked.Contains(property.Name)) is { } stranger
            ? throw new FileValue(stranger, PathOf(stranger.Name)).Damaged("is not a property of a calibration")
            : result;
    }

    public T[] List<T>(Func<FileValue, T> read) =>
        [.. Expect(JsonKind.List, "a list").Items.Select((item, i) => read(new FileValue(item, Invariant($"{_path}[{i}]"))))];

    public FileValue? UnlessNull() => _json.Kind == JsonKind.Null ? null : this;

    public double Number() =>
        double.TryParse(Expect(JsonKind.Number, "a number").Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && RealChannel.IsFinite(number)
            ? number
            : throw Damaged("is not a number");

    public int Whole() =>
        int.TryParse(Expect(JsonKind.Number, "a whole number").Text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int whole)
            ? whole
            : throw Damaged("is not a whole number");

    public bool Flag() =>
        _json.Kind is JsonKind.True or JsonKind.False ? _json.Kind == JsonKind.True : throw Damaged("is not true or false");

    public string Text() => Expect(JsonKind.Text, "text").Text;

    private string PathOf(string name) => _path.Length == 0 ? name : $"{_path}.{name}";

    private JsonValue Expect(JsonKind kind, string wanted) => _json.Kind == kind ? _json : throw Damaged($"is not {wanted}");

    private CalibrationException Damaged(string fault) => Inspection.Damaged(_path, Invariant($"{fault}, on line {_json.Line}"));
}
