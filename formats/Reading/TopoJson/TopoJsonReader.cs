using System.Text;
using System.Text.Json;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.TopoJson;

/// <summary>
/// Reads each object of a topology as a layer. The arcs may come after the objects, so it takes two passes.
/// </summary>
// Not NetTopologySuite.IO.TopoJSON, which holds the whole file as objects, and knows none of the limits.
internal sealed class TopoJsonReader(FileContent file, Predicate<string> isWanted, ReadContext context)
{
    private readonly Topology topology = new(file.Name, context);
    private readonly List<SourceLayer> layers = [];

    /// <summary>Takes what the file says of all its layers. It gets no features.</summary>
    private readonly SourceLayer whole = new(file.Name, file.Stem, "TopoJSON", context);

    private bool hasObjects;

    private delegate void MemberReader(string name, ref JsonTokens json);

    /// <summary>Members come in any order, so the first one that only a topology or only GeoJSON has decides.</summary>
    public static bool IsTopology(FileContent file)
    {
        var head = (TextDecoder.WideEncoding(file.Head) ?? Encoding.UTF8).GetString(file.Head).TrimStart('\ufeff');
        if (!head.Contains("\"Topology\"") && !head.Contains("\"arcs\"") && !head.Contains("\"objects\""))
            return false;

        var lenient = new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(head), isFinalBlock: false, new JsonReaderState(lenient));
        try
        {
            while (json.Read())
            {
                var name = json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } ? json.GetString() : null;
                if (name == "type")
                    return json.Read() && "Topology".Equals(json.GetString()?.Trim(), StringComparison.OrdinalIgnoreCase);
                if (name is "arcs" or "objects" or "features")
                    return name != "features";
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // GeoJSON's reader says what is wrong with it.
        }

        return false;
    }

    public static List<SourceLayer> Read(FileContent file, Predicate<string> isWanted, ReadContext context)
    {
        using var text = TextDecoder.ToUtf8(file, context);
        var reader = new TopoJsonReader(file, isWanted, context);
        reader.Pass(text, reader.ReadShared);
        reader.Pass(text, reader.ReadObjects);
        return reader.hasObjects
            ? reader.layers
            : throw NotAMapException.For(file, "this is JSON, but it holds no TopoJSON objects.");
    }

    private void Pass(IByteSource text, MemberReader read)
    {
        var json = new JsonTokens(text, context.Limits);
        try
        {
            json.Read();
            while (json.NextMember() is { } name)
                read(name, ref json);
            if (json.Read())
                throw new FormatException("more follows the topology. Give each one a file of its own.");
        }
        catch (FormatException error)
        {
            throw json.Refusal(error, file, context);
        }
    }

    private void ReadShared(string name, ref JsonTokens json)
    {
        if (name == "arcs")
            topology.ReadArcs(ref json);
        else if (name == "transform")
            topology.ReadTransform(ref json);
        else if (name == "bbox")
            whole.Bbox = GeoJsonMembers.Rectangle(ref json);
        else
            GeoJsonMembers.Read(Encoding.UTF8.GetBytes(name), ref json, whole, context);
    }

    private void ReadObjects(string name, ref JsonTokens json)
    {
        if (name != "objects" || json.TokenType != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }

        while (json.NextMember() is { } key)
        {
            hasObjects = true;
            var layerName = string.IsNullOrWhiteSpace(key) ? file.Stem : key;
            if (isWanted(layerName))
                ReadLayer(layerName, ref json);
            else
                json.Skip();
        }
    }

    private void ReadLayer(string name, ref JsonTokens json)
    {
        var layer = new SourceLayer(file.Name, name, whole.Format, context)
        {
            DeclaredSystem = whole.DeclaredSystem,
            Bbox = whole.Bbox,
            Frame = whole.Frame,
        };
        new TopoJsonObjects(topology, layer, context).Read(ref json);
        layer.Close();
        layers.Add(layer);
    }
}
