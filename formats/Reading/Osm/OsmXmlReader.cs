using System.Globalization;
using System.Xml;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Reads OpenStreetMap XML as the API, JOSM and Overpass write it. A DTD is never processed, so no entity is resolved.</summary>
internal sealed class OsmXmlReader(XmlReader xml, string file, ReadContext context)
{
    private readonly OsmData data = new();
    private readonly List<string> pairs = [];
    private readonly List<long> references = [];

    public static OsmData Read(FileContent file, ReadContext context)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreWhitespace = true };
        var text = TextDecoder.ToUtf8(file, context, DeclaredEncoding(file.Bytes));
        text = text[(text.Length - text.Span.TrimStart(" \t\r\n"u8).Length)..];
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray<byte>(text, out var bytes);
        using var xml = XmlReader.Create(new StreamReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count)), settings);
        try
        {
            if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "osm")
                throw new InputException(
                    $"{file.Name}: this XML is <{ReadContext.Shorten(xml.LocalName)}>, not OpenStreetMap's <osm>. Convert it to GeoJSON.");
            return new OsmXmlReader(xml, file.Name, context).ReadElements();
        }
        catch (XmlException error)
        {
            var cause = error.Message.Length > 300 ? error.Message[..300] : error.Message;
            throw file.Fault($"line {error.LineNumber}, column {error.LinePosition}", $"the XML is not valid. {cause}", error);
        }
        catch (FormatException error)
        {
            throw file.Fault($"line {((IXmlLineInfo)xml).LineNumber}", error.Message, error);
        }
    }

    private static string? DeclaredEncoding(byte[] bytes)
    {
        var declaration = System.Text.Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 100)).Split("?>")[0];
        return declaration.Split("encoding=") is [_, var rest] && rest.Split('"', '\'') is [_, var name, ..] ? name : null;
    }

    private OsmData ReadElements()
    {
        while (xml.Read())
        {
            if (!IsAtElement() || xml.Depth != 1)
                continue;
            if (xml.LocalName == "bounds")
            {
                data.Bounds.ExpandToInclude(Number("minlon"), Number("minlat"));
                data.Bounds.ExpandToInclude(Number("maxlon"), Number("maxlat"));
            }
            else if (xml.LocalName is "node" or "way" or "relation" && xml["action"] != "delete" && xml["visible"] != "false")
                ReadElement(xml.LocalName);
        }
        return data;
    }

    private void ReadElement(string kind)
    {
        var id = Id("id");
        var (longitude, latitude) = kind == "node" ? (Number("lon"), Number("lat")) : (0, 0);
        pairs.Clear();
        references.Clear();
        for (var hasChildren = !xml.IsEmptyElement; hasChildren && xml.Read() && xml.Depth > 1;)
        {
            if (!IsAtElement())
                continue;
            if (xml.LocalName == "tag")
                pairs.AddRange([xml.NameTable.Add(xml["k"] ?? ""), xml["v"] ?? ""]);
            else if (xml.LocalName == "nd" && xml.Depth == 2)
            {
                references.Add(Id("ref"));
                // Overpass's "out geom" puts the positions here, and lists no nodes.
                if (xml["lon"] is not null)
                    data.AddNode(references[^1], Number("lon"), Number("lat"), new([]));
            }
            else if (xml.LocalName == "member" && xml["type"] == "way")
                references.Add(Id("ref"));
        }

        var tags = new OsmTags(pairs.ToArray());
        context.CountVertices(file, kind == "node" ? 1 : references.Count);
        if (kind != "node" || pairs.Count > 0)
            context.CountFeature(file);
        if (kind == "node")
            data.AddNode(id, longitude, latitude, tags);
        else if (kind == "way")
            data.Ways[id] = new(id, [.. references], tags);
        else
            data.Relations.Add(new(id, [.. references], tags));
    }

    private bool IsAtElement()
    {
        context.CheckNesting(file, xml.Depth);
        return xml.NodeType == XmlNodeType.Element;
    }

    private long Id(string attribute) => long.TryParse(xml[attribute], CultureInfo.InvariantCulture, out var id)
        ? id
        : throw new FormatException($"<{xml.LocalName}> needs a whole number as its {attribute}.");

    private double Number(string attribute) =>
        FieldValue.Parse(xml[attribute] ?? "") ?? throw new FormatException($"<{xml.LocalName}> needs a number as its {attribute}.");
}
