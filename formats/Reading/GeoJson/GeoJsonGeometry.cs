using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

internal enum GeoJsonType { None, Unknown, Feature, FeatureCollection, Points, Lines, Polygons, GeometryCollection }

/// <summary>The members of an object that may turn out to be a geometry.</summary>
internal struct GeoJsonGeometry
{
    private double[][][]? parts;
    private int depth;
    private List<Shape>? members;
    private string? unknownType;

    public GeoJsonType Type { get; private set; }

    public readonly bool HasCoordinates => parts is not null || members is not null;

    public static Shape Read(ref JsonTokens json, GeoJsonCoordinates coordinates)
    {
        if (json.TokenType == JsonTokenType.Null || (json.TokenType == JsonTokenType.String && json.ValueSpan.IsEmpty))
            return Shape.None;
        if (json.TokenType != JsonTokenType.StartObject)
            throw new FormatException("a geometry must be an object or null.");

        var geometry = new GeoJsonGeometry();
        var isBare = true;
        for (; json.Read() && json.TokenType == JsonTokenType.PropertyName; isBare = false)
        {
            var name = json.ValueSpan;
            json.Read();
            if (!geometry.ReadMember(name, ref json, coordinates))
                json.Skip();
        }
        return isBare ? Shape.None : geometry.ToShape();
    }

    /// <summary>False if the member is none of a geometry's, and its value is still to be read.</summary>
    public bool ReadMember(ReadOnlySpan<byte> name, ref JsonTokens json, GeoJsonCoordinates coordinates)
    {
        if (GeoJsonReader.Is(name, "type"u8) && json.TokenType == JsonTokenType.String)
        {
            Type = TypeOf(json.ValueSpan);
            if (Type == GeoJsonType.Unknown)
                unknownType = json.GetString();
        }
        else if (GeoJsonReader.Is(name, "coordinates"u8))
            parts = coordinates.Read(ref json, out depth);
        else if (GeoJsonReader.Is(name, "geometries"u8) && json.TokenType == JsonTokenType.StartArray)
        {
            members = [];
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                members.Add(Read(ref json, coordinates));
        }
        else
            return false;
        return true;
    }

    // A single geometry nested like its multi-part kin, or the reverse, is plain in its intent.
    public readonly Shape ToShape() => (Type, depth) switch
    {
        (GeoJsonType.GeometryCollection, _) when members is not null => Shape.Collect(members),
        (GeoJsonType.GeometryCollection, _) => throw new FormatException("a GeometryCollection needs a \"geometries\" array."),
        (GeoJsonType.None, _) => throw new FormatException("the geometry has no \"type\"."),
        ( < GeoJsonType.Points, _) =>
            throw new FormatException($"'{ReadContext.Shorten(unknownType ?? $"{Type}")}' is not a type of geometry."),
        _ when parts is null => throw new FormatException("the geometry has no \"coordinates\"."),
        (_, 0) => Shape.None,
        (GeoJsonType.Points, <= 2) => new(FeatureKind.Point, parts),
        (GeoJsonType.Lines, 2 or 3) => new(FeatureKind.Line, parts),
        (GeoJsonType.Polygons, >= 2) => new(FeatureKind.Area, parts),
        _ => throw new FormatException("the coordinates are not nested as the geometry's type asks."),
    };

    private static GeoJsonType TypeOf(ReadOnlySpan<byte> name)
    {
        if (GeoJsonReader.Is(name, "Feature"u8))
            return GeoJsonType.Feature;
        var single = name.Length > 5 && GeoJsonReader.Is(name[..5], "Multi"u8) ? name[5..] : name;
        return GeoJsonReader.Is(single, "Point"u8) ? GeoJsonType.Points
            : GeoJsonReader.Is(single, "LineString"u8) ? GeoJsonType.Lines
            : GeoJsonReader.Is(single, "Polygon"u8) ? GeoJsonType.Polygons
            : GeoJsonReader.Is(name, "GeometryCollection"u8) ? GeoJsonType.GeometryCollection
            : GeoJsonReader.Is(name, "FeatureCollection"u8) ? GeoJsonType.FeatureCollection
            : GeoJsonType.Unknown;
    }
}
