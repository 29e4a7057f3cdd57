namespace RobustCrt.Json;

internal enum JsonKind
{
    Null,
    False,
    True,
    Number,
    Text,
    List,
    Object,
}

/// <summary>One value of a JSON file.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Line">The line on which it starts, from 1.</param>
internal sealed record JsonValue(JsonKind Kind, int Line)
{
    /// <summary>Its name, if it is a property of an object.</summary>
    public string Name { get; init; } = "";

    /// <summary>A text without its escapes, or a number as it is written.</summary>
    public string Text { get; init; } = "";

    /// <summary>The items of a list, or the properties of an object.</summary>
    public IReadOnlyList<JsonValue> Items { get; init; } = [];
}

/// <summary>A text is not JSON. The message is a clause that names the line.</summary>
internal sealed class JsonSyntaxException(string message) : Exception(message);
