using System.Text;
using System.Text.Json;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>
/// Reads collections, features and bare geometries, alone, in an array or one per line, in one pass over the tokens.
/// Members may come in any order, so an object is known only at its end.
/// </summary>
// Not NetTopologySuite's reader. It takes 1.7 CPU seconds for 22 MB where this takes 0.4, and one open ring fails its whole file.
internal sealed class GeoJsonReader
{
    private readonly FileContent file;
    private readonly ReadContext context;
    private readonly SourceLayer layer;
    private readonly GeoJsonProperties properties;
    private readonly GeoJsonCoordinates coordinates;
    private bool foundGeoJson;

    private GeoJsonReader(FileContent file, ReadContext context)
    {
        this.file = file;
        this.context = context;
        layer = new SourceLayer(file.Name, file.Stem, "GeoJSON", context);
        properties = new GeoJsonProperties(layer.Schema, context.ReadsLabels);
        coordinates = new GeoJsonCoordinates(file.Name, context);
    }

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        using var text = TextDecoder.ToUtf8(file, context);
        var reader = new GeoJsonReader(file, context);
        var json = new JsonTokens(text, context.Limits);
        try
        {
            while (json.Read())
                reader.ReadMembers(ref json, isRoot: true);
        }
        catch (FormatException error)
        {
            throw json.Refusal(error, file, context);
        }
        return reader.foundGeoJson
            ? reader.layer
            : throw NotAMapException.For(file, "this is JSON, but it holds no GeoJSON features or geometry.");
    }

    private void ReadMembers(ref JsonTokens json, bool isRoot)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            ReadFeatureOrCollection(ref json, isRoot);
            return;
        }
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            ReadFeatureOrCollection(ref json, isRoot);
    }

    private void ReadFeatureOrCollection(ref JsonTokens json, bool isRoot)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            if (!isRoot || foundGeoJson)
                AddNonFeature(ref json);
            json.Skip();
            return;
        }

        var own = new GeoJsonGeometry();
        Shape? geometry = null;
        string? id = null;
        double[]? bbox = null;
        bool idIsNumber = false, isCollection = false;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var name = json.ValueSpan;
            json.Read();
            if (own.ReadMember(name, ref json, coordinates))
                continue;
            if (Is(name, "geometry"u8))
                geometry = GeoJsonGeometry.Read(ref json, coordinates);
            else if (Is(name, "properties"u8))
                properties.Read(ref json);
            else if (Is(name, "id"u8) && json.TokenType is JsonTokenType.Number or JsonTokenType.String)
                id = (idIsNumber = json.TokenType == JsonTokenType.Number) ? JsonNumber.AsWritten(ref json) : json.GetString();
            else if (Is(name, "features"u8))
                isCollection = ReadFeatures(ref json);
            else if (isRoot && Is(name, "bbox"u8))
                bbox = GeoJsonMembers.Rectangle(ref json);
            else if (isRoot)
                GeoJsonMembers.Read(name, ref json, layer, context);
            else
                json.Skip();
        }

        var fields = layer.Schema.TakeRow();
        if (isRoot)
            GeoJsonMembers.AddBbox(layer, bbox);
        if (isCollection)
            return;
        if (own.Type == GeoJsonType.FeatureCollection)
            throw new FormatException("a FeatureCollection needs a \"features\" array.");
        if (own.Type is GeoJsonType.None or GeoJsonType.Unknown && geometry is null && !own.HasCoordinates && isRoot && !foundGeoJson)
            return;

        foundGeoJson = true;
        context.CountFeature(file.Name);
        var shape = geometry ?? (own.Type is GeoJsonType.Feature or GeoJsonType.None && !own.HasCoordinates ? Shape.None : own.ToShape());
        layer.Add(new SourceFeature(shape, fields) { Id = id, IdIsNumber = idIsNumber });
    }

    /// <summary>Member names in another letter case can only mean the same.</summary>
    public static bool Is(ReadOnlySpan<byte> name, ReadOnlySpan<byte> wanted) =>
        name.Length == wanted.Length && (name.SequenceEqual(wanted) || Ascii.EqualsIgnoreCase(name, wanted));

    private bool ReadFeatures(ref JsonTokens json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
            throw new FormatException("\"features\" must be an array.");
        // The collection's own properties must not fall to its first feature.
        layer.Schema.TakeRow();
        ReadMembers(ref json, isRoot: false);
        return foundGeoJson = true;
    }

    private void AddNonFeature(ref JsonTokens json)
    {
        if (json.TokenType != JsonTokenType.Null)
            throw new FormatException("a feature must be an object.");
        context.CountFeature(file.Name);
        layer.Add(new SourceFeature(Shape.None, layer.Schema.TakeRow()));
    }
}
