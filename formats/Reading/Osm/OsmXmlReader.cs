using System.Globalization;
using System.Xml;

using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Reads OpenStreetMap XML as the API, JOSM and Overpass write it. </summary>
internal sealed class OsmXmlReader(XmlReader xml, OsmData data, ReadContext context)
{
    private const int ElementDepth = 1, PartDepth = 2;

    private readonly OsmDraft draft = new(data);
    private readonly List<long> geometry = [];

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
            if (!IsAtElement() || xml.Depth != ElementDepth)
                continue;

            var type = xml.LocalName;
            if (type == "bounds")
            {
                data.Bounds.ExpandToInclude(Number("minlon"), Number("minlat"));
                data.Bounds.ExpandToInclude(Number("maxlon"), Number("maxlat"));
            }
            else if (type is "node" or "way" or "relation" && xml["action"] != "delete" && xml["visible"] != "false")
            {
                ReadElement(type);
            }
            else if (type == "remark" && !xml.IsEmptyElement && xml.Read())
            {
                OsmDraft.NoteRemark(xml.Value, data, context);
            }
        }
    }

    private void ReadElement(string type)
    {
        var id = Id("id");
        var (longitude, latitude) = type == "node" ? (Number("lon"), Number("lat")) : (0, 0);
        for (var hasParts = !xml.IsEmptyElement; hasParts && xml.Read() && xml.Depth > ElementDepth;)
        {
            if (IsAtElement())
                ReadPart();
        }

        draft.Finish(type, id, longitude, latitude);
    }

    private void ReadPart()
    {
        switch (xml.LocalName)
        {
            case "tag":
                draft.AddTag(xml.NameTable.Add(xml["k"] ?? ""), xml["v"] ?? "");
                break;
            case "nd":
                draft.AddWayNode(WayNode());
                break;
            case "member" when xml["type"] == "way":
                ReadMemberWay();
                break;
            case "member" when xml["type"] == "node":
                draft.AddMemberNode(Id("ref"), xml["role"], xml["lon"] is null ? null : (Number("lon"), Number("lat")));
                break;
            case "center":
                draft.SetCentre(Number("lon"), Number("lat"));
                break;
            case "bounds":
                draft.SetMiddleOfBounds((Number("minlon") + Number("maxlon")) / 2, (Number("minlat") + Number("maxlat")) / 2);
                break;
        }
    }

    private void ReadMemberWay()
    {
        var way = Id("ref");
        geometry.Clear();
        for (var hasNodes = !xml.IsEmptyElement; hasNodes && xml.Read() && xml.Depth > PartDepth;)
        {
            if (IsAtElement() && xml.LocalName == "nd")
                geometry.Add(WayNode());
        }

        draft.AddMemberWay(way, geometry);
    }

    /// <summary>Overpass's "out geom" gives positions here, and an empty element for one beyond the box that was asked for.</summary>
    private long WayNode()
    {
        if (xml["lon"] is not null)
            return OsmPositions.IdAt(Number("lon"), Number("lat"));
        return xml.HasAttributes ? Id("ref") : OsmPositions.Nowhere;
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
