using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.TopoJson;

/// <summary>Reads one object of a topology into its layer. If it is a collection, each member is a feature.</summary>
internal sealed class TopoJsonObjects(Topology topology, SourceLayer layer, ReadContext context)
{
    private readonly GeoJsonProperties properties = new(layer.Schema, context.ReadsLabels);

    private enum Level { Layer, Feature, Part }

    public void Read(ref JsonTokens json) => Read(ref json, Level.Layer);

    /// <summary>Returns the shape of a part. Anything higher is added to the layer.</summary>
    private Shape Read(ref JsonTokens json, Level level)
    {
        if (json.TokenType != JsonTokenType.StartObject)
            throw new FormatException("a geometry must be an object.");

        string? type = null, id = null;
        var idIsNumber = false;
        double[][][]? positions = null;
        List<Shape>? members = null;
        while (json.NextMember() is { } name)
        {
            var isNumber = json.TokenType == JsonTokenType.Number;
            var isText = json.TokenType == JsonTokenType.String;
            if (name == "type" && isText)
                type = json.GetString();
            else if (name == "id" && (isNumber || isText))
                (id, idIsNumber) = (isNumber ? JsonNumber.AsWritten(ref json) : json.GetString(), isNumber);
            else if (name == "properties" && level != Level.Part)
                properties.Read(ref json);
            else if (name == "coordinates")
                positions = topology.ReadPoints(ref json);
            else if (name == "arcs")
                positions = topology.ReadPaths(ref json);
            else if (name == "geometries" && json.TokenType == JsonTokenType.StartArray)
                members = ReadMembers(ref json, level);
            else
                json.Skip();
        }

        var shape = members is null ? ShapeOf(type, positions) : Shape.Collect(members);
        var isFeature = level == Level.Feature || (level == Level.Layer && members is null);
        if (isFeature)
        {
            context.CountFeature(layer.File);
            layer.Add(new SourceFeature(shape, layer.Schema.TakeRow()) { Id = id, IdIsNumber = idIsNumber });
        }

        return shape;
    }

    private List<Shape> ReadMembers(ref JsonTokens json, Level level)
    {
        // The collection's own properties must not fall to its first feature.
        if (level == Level.Layer)
            layer.Schema.TakeRow();

        List<Shape> parts = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (level == Level.Layer)
                Read(ref json, Level.Feature);
            else
                parts.Add(Read(ref json, Level.Part));
        }

        return parts;
    }

    private static Shape ShapeOf(string? type, double[][][]? positions) => type switch
    {
        null or "GeometryCollection" => Shape.None,
        "Point" or "MultiPoint" => new(FeatureKind.Point, positions ?? []),
        "LineString" or "MultiLineString" => new(FeatureKind.Line, positions ?? []),
        "Polygon" or "MultiPolygon" => new(FeatureKind.Area, positions ?? []),
        _ => throw new FormatException($"'{ReadContext.Shorten(type)}' is not a type of geometry."),
    };
}
