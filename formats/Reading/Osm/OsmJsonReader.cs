using System.Globalization;
using System.Text;
using System.Text.Json;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Reads OpenStreetMap JSON as Overpass and the API write it. An object's members may come in any order.</summary>
internal sealed class OsmJsonReader(OsmData data, ReadContext context)
{
    private readonly OsmDraft draft = new(data);
    private readonly List<long> nodes = [], geometry = [], memberGeometry = [];
    private readonly SortedSet<string> otherTypes = new(StringComparer.Ordinal);

    /// <summary>Whether a JSON file starts with a list of elements, and not with GeoJSON that has a field of that name.</summary>
    public static bool Recognises(FileContent file)
    {
        var head = (TextDecoder.WideEncoding(file.Head) ?? Encoding.UTF8).GetString(file.Head);
        var elements = head.IndexOf("\"elements\"", StringComparison.Ordinal);
        if (elements < 0 || head.Contains("\"Feature", StringComparison.OrdinalIgnoreCase))
            return false;

        var before = head.AsSpan(0, elements);
        return before.Count('{') - before.Count('}') == 1 && !before.Contains("\"type\"", StringComparison.Ordinal);
    }

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        using var text = TextDecoder.ToUtf8(file, context);
        using var data = new OsmData(file, "OpenStreetMap JSON", context);
        var reader = new OsmJsonReader(data, context);
        var json = new JsonTokens(text, context.Limits);
        try
        {
            while (json.Read())
                reader.ReadAnswer(ref json);
        }
        catch (FormatException error)
        {
            throw json.Refusal(error, file, context);
        }

        if (reader.otherTypes.Count > 0)
            context.Notes.Add($"{file.Name}: only nodes, ways and relations are read, not: {ReadContext.Some(reader.otherTypes)}.");
        return OsmLayer.Build(data, context);
    }

    private static void Expect(ref JsonTokens json, JsonTokenType type, string what)
    {
        if (json.TokenType != type)
            throw new FormatException($"{what} must be {(type == JsonTokenType.StartArray ? "a list" : "an object")}.");
    }

    private static bool NextItem(ref JsonTokens json) => json.Read() && json.TokenType != JsonTokenType.EndArray;

    private static string Text(ref JsonTokens json, string name) =>
        json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray
            ? throw new FormatException($"\"{ReadContext.Shorten(name)}\" must be a text.")
            : json.GetString();

    private static long Id(ref JsonTokens json, string name) =>
        json.TokenType is JsonTokenType.Number or JsonTokenType.String
        && long.TryParse(json.ValueSpan, CultureInfo.InvariantCulture, out var id)
            ? id
            : throw new FormatException($"\"{name}\" needs a whole number.");

    private static double Number(ref JsonTokens json, string name) => json.TokenType switch
    {
        JsonTokenType.Number => JsonNumber.Read(ref json),
        JsonTokenType.String when FieldValue.Parse(json.GetString()) is { } number => number,
        _ => throw new FormatException($"\"{name}\" needs a number."),
    };

    /// <summary>Of a position, or of bounds.</summary>
    private static Envelope ReadBox(ref JsonTokens json, string what)
    {
        Expect(ref json, JsonTokenType.StartObject, what);
        double? west = null, south = null, east = null, north = null;
        while (json.NextMember() is { } name)
        {
            switch (name)
            {
                case "lon": west = east = Number(ref json, name); break;
                case "lat": south = north = Number(ref json, name); break;
                case "minlon": west = Number(ref json, name); break;
                case "minlat": south = Number(ref json, name); break;
                case "maxlon": east = Number(ref json, name); break;
                case "maxlat": north = Number(ref json, name); break;
                default: json.Skip(); break;
            }
        }

        return west is null || east is null || south is null || north is null
            ? throw new FormatException($"{what} lacks a longitude or a latitude.")
            : new Envelope(west.Value, east.Value, south.Value, north.Value);
    }

    /// <summary>A position beyond the box that was asked for is null.</summary>
    private static void ReadGeometry(ref JsonTokens json, List<long> path)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"geometry\"");
        while (NextItem(ref json))
        {
            var position = json.TokenType == JsonTokenType.Null ? null : ReadBox(ref json, "a position");
            path.Add(position is null ? OsmPositions.Nowhere : OsmPositions.IdAt(position.MinX, position.MinY));
        }
    }

    private void ReadAnswer(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartObject, "an answer");
        while (json.NextMember() is { } name)
        {
            switch (name)
            {
                case "elements": ReadElements(ref json); break;
                case "bounds": data.Bounds.ExpandToInclude(ReadBox(ref json, "\"bounds\"")); break;
                case "remark": OsmDraft.NoteRemark(Text(ref json, name), data, context); break;
                default: json.Skip(); break;
            }
        }
    }

    private void ReadElements(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"elements\"");
        while (NextItem(ref json))
            ReadElement(ref json);
    }

    private void ReadElement(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartObject, "an element");
        string? type = null;
        long? id = null;
        double? longitude = null, latitude = null;
        var isDeleted = false;
        nodes.Clear();
        geometry.Clear();
        while (json.NextMember() is { } name)
        {
            switch (name)
            {
                case "type": type = Text(ref json, name); break;
                case "id": id = Id(ref json, name); break;
                case "lon": longitude = Number(ref json, name); break;
                case "lat": latitude = Number(ref json, name); break;
                case "visible" when json.TokenType == JsonTokenType.False: isDeleted = true; break;
                case "tags": ReadTags(ref json); break;
                case "nodes": ReadNodes(ref json); break;
                case "geometry" when json.TokenType == JsonTokenType.StartArray: ReadGeometry(ref json, geometry); break;
                case "members": ReadMembers(ref json); break;
                case "center" or "bounds": ReadCentre(ref json, name); break;
                default: json.Skip(); break;
            }
        }

        if (type is null || id is null)
            throw new FormatException("an element of OpenStreetMap needs a \"type\" and an \"id\".");
        if (type is not ("node" or "way" or "relation" or "count") && otherTypes.Count < ReadContext.FewItems)
            otherTypes.Add(type);
        if (type == "node" && !isDeleted && (longitude is null || latitude is null))
            throw new FormatException($"node {id} needs \"lon\" and \"lat\". Ask Overpass for them with \"out geom\".");

        foreach (var node in geometry.Count > 0 ? geometry : nodes)
            draft.AddWayNode(node);
        draft.Finish(isDeleted ? "deleted" : type, id.Value, longitude ?? 0, latitude ?? 0);
    }

    private void ReadTags(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartObject, "\"tags\"");
        while (json.NextMember() is { } key)
        {
            if (json.TokenType != JsonTokenType.Null)
                draft.AddTag(key, Text(ref json, key));
        }
    }

    private void ReadNodes(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"nodes\"");
        while (NextItem(ref json))
            nodes.Add(Id(ref json, "nodes"));
    }

    private void ReadCentre(ref JsonTokens json, string name)
    {
        var centre = ReadBox(ref json, $"\"{name}\"").Centre;
        if (name == "bounds")
            draft.SetMiddleOfBounds(centre.X, centre.Y);
        else
            draft.SetCentre(centre.X, centre.Y);
    }

    private void ReadMembers(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"members\"");
        while (NextItem(ref json))
            ReadMember(ref json);
    }

    private void ReadMember(ref JsonTokens json)
    {
        Expect(ref json, JsonTokenType.StartObject, "a member");
        string? type = null, role = null;
        long? id = null;
        double? longitude = null, latitude = null;
        memberGeometry.Clear();
        while (json.NextMember() is { } name)
        {
            switch (name)
            {
                case "type": type = Text(ref json, name); break;
                case "role": role = Text(ref json, name); break;
                case "ref": id = Id(ref json, name); break;
                case "lon": longitude = Number(ref json, name); break;
                case "lat": latitude = Number(ref json, name); break;
                case "geometry": ReadGeometry(ref json, memberGeometry); break;
                default: json.Skip(); break;
            }
        }

        if (id is null)
            throw new FormatException("a member needs a \"ref\".");
        if (type == "way")
            draft.AddMemberWay(id.Value, memberGeometry);
        else if (type == "node")
            draft.AddMemberNode(id.Value, role, longitude is { } east && latitude is { } north ? (east, north) : null);
    }
}
