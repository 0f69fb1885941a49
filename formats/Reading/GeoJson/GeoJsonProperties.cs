using System.Text;
using System.Text.Json;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>
/// Reads a feature's properties into the row that the schema is making. Members of a nested object become <c>outer.inner</c>.
/// </summary>
/// <param name="keepsLists">
/// Whether a list of strings becomes a text with a line for each. Other lists are left out.
/// </param>
internal sealed class GeoJsonProperties(FieldSchema schema, bool keepsLists)
{
    private const int LongestPrefix = 100;
    private static readonly object True = true;
    private static readonly object False = false;

    // Features mostly repeat the keys of the one before, so those need no new string.
    private readonly List<Remembered> previous = [];

    public void Read(ref JsonTokens json)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }
        for (var index = 0; json.Read() && json.TokenType == JsonTokenType.PropertyName; index++)
        {
            if (index == previous.Count)
                previous.Add(Remember(ref json));
            else if (!json.ValueSpan.SequenceEqual(previous[index].Key))
                previous[index] = Remember(ref json);

            var field = previous[index];
            json.Read();
            ReadValue(ref json, field.Column);
        }
    }

    private Remembered Remember(ref JsonTokens json) => new(json.ValueSpan.ToArray(), schema.Column(json.GetString()));

    private void ReadValue(ref JsonTokens json, int column)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.String when !json.ValueIsEscaped:
                schema.SetText(column, json.ValueSpan);
                break;
            case JsonTokenType.String:
                schema.Set(column, json.GetString());
                break;
            case JsonTokenType.Number when json.ValueSpan.Length > FieldValue.ExactDigits && json.ValueSpan.IndexOfAny(".eE"u8) < 0:
                schema.Set(column, Encoding.UTF8.GetString(json.ValueSpan));
                break;
            case JsonTokenType.Number when JsonNumber.Read(ref json) is var number && double.IsFinite(number):
                schema.Set(column, number);
                break;
            case JsonTokenType.True or JsonTokenType.False:
                schema.Set(column, json.TokenType == JsonTokenType.True ? True : False);
                break;
            case JsonTokenType.StartObject when schema.Names[column].Length <= LongestPrefix:
                while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
                {
                    var inner = schema.Column($"{schema.Names[column]}.{json.GetString()}");
                    json.Read();
                    ReadValue(ref json, inner);
                }
                break;
            case JsonTokenType.StartArray when keepsLists:
                schema.Set(column, ReadLines(ref json));
                break;
            default:
                json.Skip();
                break;
        }
    }

    private static string ReadLines(ref JsonTokens json)
    {
        List<string> lines = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (json.TokenType == JsonTokenType.String)
                lines.Add(json.GetString());
            json.Skip();
        }
        return string.Join('\n', lines);
    }

    private sealed record Remembered(byte[] Key, int Column);
}
