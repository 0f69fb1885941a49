using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>Well-known binary keeps every bit of a coordinate.</summary>
internal sealed class GeometryConverter : JsonConverter<Geometry>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(Geometry));

    public override Geometry Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new WKBReader().Read(reader.GetBytesFromBase64());

    public override void Write(Utf8JsonWriter writer, Geometry value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(value.AsBinary());
}

/// <summary>A feature's fields come back as strings, doubles and booleans, under keys that ignore case.</summary>
internal sealed class FieldsConverter : JsonConverter<IReadOnlyDictionary<string, object>>
{
    public override IReadOnlyDictionary<string, object> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var fields = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase);
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            fields.TryAdd(name, reader.TokenType switch
            {
                JsonTokenType.String => reader.GetString()!,
                JsonTokenType.Number => reader.GetDouble(),
                JsonTokenType.StartArray => JsonSerializer.Deserialize<double[]>(ref reader, options)![0],
                _ => reader.GetBoolean(),
            });
        }

        return fields.Count > 0 ? fields : ReadOnlyDictionary<string, object>.Empty;
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyDictionary<string, object> value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var (name, field) in value)
        {
            // NaN is written as a string, so brackets tell it from the text "NaN".
            writer.WritePropertyName(name);
            JsonSerializer.Serialize(writer, field is double number && !double.IsFinite(number) ? new[] { number } : field, options);
        }

        writer.WriteEndObject();
    }
}
