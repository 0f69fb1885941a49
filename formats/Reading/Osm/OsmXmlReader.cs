using System.Globalization;
using System.Runtime.InteropServices;
using System.Xml;

using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Reads OpenStreetMap XML as the API, JOSM and Overpass write it. </summary>
internal sealed class OsmXmlReader(XmlReader xml, OsmData data, ReadContext context)
{
    private readonly List<string> pairs = [];
    private readonly List<long> references = [];

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        using var data = new OsmData(file, "OpenStreetMap XML", context);
        XmlFile.Read(file, context, xml =>
        {
            if (xml.LocalName != "osm")
                throw NotAMapException.For(file, $"this XML is <{ReadContext.Shorten(xml.LocalName)}>, not OpenStreetMap, KML or GPX.");
            new OsmXmlReader(xml, data, context).ReadElements();
        });
        return OsmLayer.Build(data, context);
    }

    private void ReadElements()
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
                    data.AddNode(references[^1], Number("lon"), Number("lat"), default);
            }
            else if (xml.LocalName == "member" && xml["type"] == "way")
                references.Add(Id("ref"));
        }

        var tags = new OsmTags(CollectionsMarshal.AsSpan(pairs));
        if (kind == "node")
            data.AddNode(id, longitude, latitude, tags);
        else if (kind == "way")
            data.AddWay(id, CollectionsMarshal.AsSpan(references), tags);
        else
            data.AddRelation(id, CollectionsMarshal.AsSpan(references), tags);
    }

    private bool IsAtElement()
    {
        context.CheckNesting(data.Layer.File, xml.Depth);
        return xml.NodeType == XmlNodeType.Element;
    }

    private long Id(string attribute) => long.TryParse(xml[attribute], CultureInfo.InvariantCulture, out var id)
        ? id
        : throw new FormatException($"<{xml.LocalName}> needs a whole number as its {attribute}.");

    private double Number(string attribute) =>
        FieldValue.Parse(xml[attribute] ?? "") ?? throw new FormatException($"<{xml.LocalName}> needs a number as its {attribute}.");
}
