using System.Text.Json;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Writes the results as one JSON object, row by row, with the summary at its end.</summary>
internal sealed class JsonRows : IRowWriter, IDisposable
{
    private readonly Utf8JsonWriter _json;
    private readonly Stream _output;
    private readonly (Column Column, JsonEncodedText Name)[] _columns;

    public JsonRows(Stream output, Column[] columns)
    {
        _output = output;
        _columns = [.. columns.Select(column => (column, JsonEncodedText.Encode(column.Name)))];
        _json = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = Terminal.JsonOptions.Encoder });
        _json.WriteStartObject();
        _json.WriteStartArray("rows");
    }

    public void Write(CsvLog log, DecodedRow result)
    {
        if (log.Kind != RowKind.Data)
        {
            return;
        }

        _json.WriteStartObject();
        foreach ((Column column, JsonEncodedText name) in _columns)
        {
            _json.WritePropertyName(name);
            if (column.Number is { } number)
            {
                WriteNumber(number(result));
            }
            else
            {
                _json.WriteStringValue(column.Word?.Invoke(result));
            }
        }

        _json.WriteEndObject();
    }

    public void Flush() => _json.Flush();

    public void Finish(object summary)
    {
        _json.WriteEndArray();
        _json.WritePropertyName("summary");
        JsonSerializer.Serialize(_json, summary, Terminal.JsonOptions);
        _json.WriteEndObject();
        _json.Flush();
        _output.Write("\n"u8);
    }

    public void Dispose() => _json.Dispose();

    private void WriteNumber(Amount amount)
    {
        if (amount.Digits is { } digits)
        {
            _json.WriteRawValue(digits);
        }
        else if (amount.Whole is { } whole)
        {
            _json.WriteNumberValue(whole);
        }
        else if (double.IsFinite(amount.Real))
        {
            _json.WriteNumberValue(amount.Real);
        }
        else
        {
            _json.WriteNullValue();
        }
    }
}
