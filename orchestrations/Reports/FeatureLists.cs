using System.Text.Json;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;

namespace MapLabel.Orchestrations.Reports;

/// <summary>The report's lists of features: those that overlap, were skipped, or have no label.</summary>
internal sealed class FeatureLists(LoadedMap source, LabeledMap map)
{
    /// <summary>An OpenStreetMap extract has many thousands of features without a name.</summary>
    private const int MostUnnamedListed = 1000;

    private readonly List<MapFeature> unnamed = [.. map.Scene.Features.Where(feature => Names.IsBlank(feature.Text))];

    public int SkippedCount => source.Skipped.Count + unnamed.Count;

    public void Write(Utf8JsonWriter json)
    {
        WriteReasons(json);
        WriteList(json, "overlaps", map.Overlaps, overlap =>
        {
            foreach (var (name, label) in new[] { ("first", overlap.First), ("second", overlap.Second) })
            {
                json.WriteStartObject(name);
                WriteFeature(json, label.Feature);
                json.WriteEndObject();
            }
        });
        WriteList(json, "skippedFeatures", Skipped(), skipped =>
        {
            WriteFeature(json, skipped.Id, skipped.IdIsNumber, skipped.Layer, skipped.Text);
            json.WriteString("reason"u8, skipped.Reason);
        });
        WriteList(json, "omissions", map.Omissions, omission =>
        {
            WriteFeature(json, omission.Feature);
            json.WriteString("reason"u8, omission.Reason.Code());
        });
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
            if (json.BytesPending > 1 << 15)
                json.Flush();
        }

        json.WriteEndArray();
    }

    private static void WriteFeature(Utf8JsonWriter json, MapFeature feature) =>
        WriteFeature(json, feature.Id, feature.IdIsNumber, feature.Layer, feature.Text);

    private static void WriteFeature(Utf8JsonWriter json, string id, bool idIsNumber, string layer, string? text)
    {
        json.WritePropertyName("feature_id"u8);
        if (idIsNumber)
            json.WriteRawValue(id);
        else
            json.WriteStringValue(id);
        json.WriteString("layer"u8, layer);
        json.WriteString("text"u8, text);
    }

    /// <summary>Shorter ids come first, so that numbers are in order.</summary>
    private static IOrderedEnumerable<SkippedFeature> InOrder(IEnumerable<SkippedFeature> features) => features
        .OrderBy(feature => feature.Layer, StringComparer.Ordinal)
        .ThenBy(feature => feature.Id.Length)
        .ThenBy(feature => feature.Id, StringComparer.Ordinal)
        .ThenBy(feature => feature.Text + feature.Reason, StringComparer.Ordinal);

    private IEnumerable<SkippedFeature> Skipped()
    {
        if (SkippedCount == 0)
            return [];

        var withoutText = unnamed.Select(feature => new SkippedFeature(feature.Layer, feature.Id, feature.IdIsNumber, null, "no text"));
        return InOrder(source.Skipped).Concat(InOrder(withoutText).Take(MostUnnamedListed));
    }

    private void WriteReasons(Utf8JsonWriter json)
    {
        var counts = new int[byte.MaxValue];
        foreach (var omission in map.Omissions)
            counts[(int)omission.Reason]++;

        json.WriteStartObject("reasons");
        for (var index = 0; index < counts.Length; index++)
        {
            if (counts[index] == 0)
                continue;

            json.WriteStartObject(((OmissionReason)index).Code());
            json.WriteNumber("count", counts[index]);
            json.WriteString("explanation", ((OmissionReason)index).Explanation());
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
