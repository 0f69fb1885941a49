using System.Text.Json;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>
/// The members that speak of a whole file: <c>bbox</c>, the legacy <c>crs</c>, and our <c>frame</c> and <c>attribution</c>.
/// </summary>
internal static class GeoJsonMembers
{
    private const int LongestCredit = 300;

    public static void Read(ReadOnlySpan<byte> name, ref JsonTokens json, SourceLayer layer, ReadContext context)
    {
        if (GeoJsonReader.Is(name, "crs"u8) && SystemName(ref json) is { } system)
        {
            if (layer.DeclaredSystem is { } other && other != system)
                throw new FormatException("the file names two coordinate systems. Split it into one file for each.");
            layer.DeclaredSystem = system;
        }
        else if (name.SequenceEqual("frame"u8) && json.TokenType == JsonTokenType.StartArray)
            layer.Frame = Rectangle(ref json);
        else if (name.SequenceEqual("attribution"u8) && json.TokenType == JsonTokenType.String
            && json.GetString() is { Length: > 0 and <= LongestCredit } credit)
            context.Credit(credit);
        else if (name.SequenceEqual("arcs"u8))
            throw new FormatException("this has arcs, but does not begin as TopoJSON does: {\"type\": \"Topology\".");
        else if (name.SequenceEqual("spatialReference"u8))
            throw new FormatException("this is Esri JSON, which is not read. Export it as GeoJSON (f=geojson).");
        else
            json.Skip();
    }

    /// <summary>West, south, east and north, without heights. Null if the value is anything else.</summary>
    public static double[]? Rectangle(ref JsonTokens json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            json.Skip();
            return null;
        }
        var (numbers, count, areFinite) = (new double[6], 0, true);
        for (; json.Read() && json.TokenType != JsonTokenType.EndArray; json.Skip())
            areFinite &= double.IsFinite(numbers[count++ % 6] = GeoJsonCoordinates.Number(ref json) ?? double.NaN);
        var half = count / 2;
        return count is 4 or 6 && areFinite ? [numbers[0], numbers[1], numbers[half], numbers[half + 1]] : null;
    }

    public static void AddBbox(SourceLayer layer, double[]? box)
    {
        if (box is not null && layer.Bbox is { } known)
            box = [Math.Min(box[0], known[0]), Math.Min(box[1], known[1]), Math.Max(box[2], known[2]), Math.Max(box[3], known[3])];
        layer.Bbox = box ?? layer.Bbox;
    }

    private static string? SystemName(ref JsonTokens json)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            json.Skip();
            return json.TokenType is JsonTokenType.String or JsonTokenType.Number ? json.GetString() : null;
        }

        string? found = null;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = json.GetString();
            json.Read();
            var value = SystemName(ref json);
            found ??= key is "properties" or "name" or "code" or "urn" or "href" ? value : null;
        }
        return found;
    }
}
