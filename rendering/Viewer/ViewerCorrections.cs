using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>Writes the entries that the map was made with, which the viewer lists and saves again.</summary>
internal sealed class ViewerCorrections(MapResult result, Utf8JsonWriter json)
{
    /// <summary>Whether it is of a feature's name, and not of its shield or the like.</summary>
    public static bool IsOfName(CorrectionAccount account) =>
        !JsonElement.Parse(account.Entry.Json).TryGetProperty("role", out var role)
        || role.ValueKind == JsonValueKind.Null;

    public void Write()
    {
        json.WriteArray("corrections"u8, result.Corrections, WriteCorrection);
        json.WriteStartObject("pins"u8);
        WriteList("pins"u8);
        WriteList("hidden"u8);
        json.WriteEndObject();
    }

    private void WriteCorrection(CorrectionAccount account)
    {
        var entry = JsonElement.Parse(account.Entry.Json);
        json.WriteStartObject();
        WriteAsGiven("entry"u8, entry);
        json.WriteString("status"u8, account.Code);
        json.WriteIfAny("reason"u8, account.Reason);

        // The page cannot project, so it is told where the entry's places lie.
        var correction = GivenCorrection.Read(entry, number: 0, result.View).Correction;
        json.WriteStartObject("places"u8);
        WritePlace("was"u8, correction.Was?.Centre);
        WritePlace("spot"u8, correction.OnFeature);
        WritePlace("movedTo"u8, correction.MovedTo);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void WritePlace(ReadOnlySpan<byte> name, Spot? place)
    {
        if (place is null || !double.IsFinite(place.X + place.Y))
            return;

        json.WriteStartObject(name);
        json.WriteRounded("x"u8, place.X, decimals: 3);
        json.WriteRounded("y"u8, result.Map.Scene.Height - place.Y, decimals: 3);
        json.WriteEndObject();
    }

    /// <summary>One of the lists that speak for whole features.</summary>
    private void WriteList(ReadOnlySpan<byte> name)
    {
        if (result.Pins is { } file && file.TryGetProperty(name, out var list))
            WriteAsGiven(name, list);
    }

    private void WriteAsGiven(ReadOnlySpan<byte> name, JsonElement value)
    {
        json.WritePropertyName(name);
        value.WriteTo(json);
    }
}
