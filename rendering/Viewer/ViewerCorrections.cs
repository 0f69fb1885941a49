using System.Buffers;
using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the entries that the map was made with, which the viewer lists and saves again.</summary>
internal sealed class ViewerCorrections(MapResult result, JsonOutput json)
{
    /// <summary>Whether it is of a feature's name, and not of its shield or the like.</summary>
    public static bool IsOfName(CorrectionAccount account) =>
        !JsonElement.Parse(account.Entry.Json).TryGetProperty("role", out var role)
        || role.ValueKind == JsonValueKind.Null;

    public void Write()
    {
        json.Key("corrections"u8).Array(result.Corrections, WriteCorrection);
        json.Key("pins"u8).StartObject();
        WriteList("pins"u8);
        WriteList("hidden"u8);
        json.EndObject();
    }

    private void WriteCorrection(CorrectionAccount account)
    {
        var entry = JsonElement.Parse(account.Entry.Json);
        json.StartObject();
        WriteAsGiven("entry"u8, entry);
        json.Key("status"u8).Text(account.Code);
        json.TextIfAny("reason"u8, account.Reason);

        // The page cannot project, so it is told where the entry's places lie.
        var correction = GivenCorrection.Read(entry, number: 0, result.View).Correction;
        json.Key("places"u8).StartObject();
        WritePlace("was"u8, correction.Was?.Centre);
        WritePlace("spot"u8, correction.OnFeature);
        WritePlace("movedTo"u8, correction.MovedTo);
        json.EndObject();
        json.EndObject();
    }

    private void WritePlace(ReadOnlySpan<byte> name, Spot? place)
    {
        if (place is null || !double.IsFinite(place.X + place.Y))
            return;

        json.Key(name).StartObject();
        json.Key("x"u8).Number(place.X, decimals: 3);
        json.Key("y"u8).Number(result.Map.Scene.Height - place.Y, decimals: 3);
        json.EndObject();
    }

    /// <summary>One of the lists that speak for whole features.</summary>
    private void WriteList(ReadOnlySpan<byte> name)
    {
        if (result.Pins is { } file && file.TryGetProperty(name, out var list))
            WriteAsGiven(name, list);
    }

    private void WriteAsGiven(ReadOnlySpan<byte> name, JsonElement value)
    {
        // The default encoder escapes "<", so no entry can end the element that holds the data.
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
            value.WriteTo(writer);
        json.Key(name).Value().Write(bytes.WrittenSpan);
    }
}
