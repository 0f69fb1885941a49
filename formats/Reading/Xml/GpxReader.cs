using System.Xml;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Xml;

/// <summary>Streams GPX 1.0 and 1.1 into one layer: waypoints as points, and routes and tracks as lines.</summary>
// Not NetTopologySuite.IO.GPX, which knows version 1.1 alone, and refuses a whole file for one value that the schema forbids.
internal sealed class GpxReader(XmlReader xml, SourceLayer layer, ReadContext context)
{
    private static readonly string[] Fields = ["name", "desc", "cmt", "sym", "type", "ele", "number"];

    private string? title;
    private bool hasNamedLine;
    private bool hasPoints;
    private bool hasLines;

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        var layer = new SourceLayer(file.Name, file.Stem, "GPX", context) { DeclaredSystem = "EPSG:4326" };
        XmlFile.Read(file, context, xml => new GpxReader(xml, layer, context).ReadFeatures());
        return layer;
    }

    private IEnumerable<string> Children() => xml.Children(layer.File, context);

    private void ReadFeatures()
    {
        foreach (var element in Children())
        {
            // Version 1.0 has the file's name at the top, and 1.1 in its metadata.
            if (element is "wpt" or "rte" or "trk")
                ReadFeature(element);
            else if (element == "name")
                title = xml.Text(layer.File, context);
            else if (element == "metadata" && Children().Contains("name"))
                title = xml.Text(layer.File, context);
        }

        // Waypoints without names are labelled from another field, which a field of names would displace.
        var pointsUseOtherField = hasPoints && layer.Schema.Find("name") < 0 && layer.Schema.FindAny("desc", "cmt") >= 0;
        if (title is { Length: > 0 } && hasLines && !hasNamedLine && !pointsUseOtherField)
            NameLines(title);
    }

    private void ReadFeature(string element)
    {
        context.CountFeature(layer.File);
        var kind = element == "wpt" ? FeatureKind.Point : FeatureKind.Line;
        List<double> own = kind == FeatureKind.Point ? [.. Position()] : [];
        List<double[][]> segments = [];
        foreach (var child in Children())
        {
            if (child == "rtept")
                own.AddRange(Position());
            else if (child == "trkseg")
                segments.Add([[.. Children().Where(point => point == "trkpt").SelectMany(_ => Position())]]);
            else if (Fields.Contains(child) && xml.Text(layer.File, context) is { Length: > 0 } value)
                layer.Schema.Set(layer.Schema.Column(child), ValueOf(child, value));
        }

        var fields = layer.Schema.TakeRow();
        hasPoints |= kind == FeatureKind.Point;
        hasLines |= kind == FeatureKind.Line;
        hasNamedLine |= kind == FeatureKind.Line && fields.ContainsKey("name");
        layer.Add(new SourceFeature(new Shape(kind, element == "trk" ? [.. segments] : [[[.. own]]]), fields));
    }

    private static object ValueOf(string field, string text) =>
        field == "ele" ? FieldValue.Parse(text) ?? (object)text : FieldValue.Typed(text);

    /// <summary>Route planners name the file, and not its track.</summary>
    private void NameLines(string name)
    {
        var schema = layer.Schema;
        var column = schema.Column("name");
        layer.Annotate(feature =>
        {
            if (feature.Shape.Kind != FeatureKind.Line)
                return;

            schema.Set(column, name);
            foreach (var (field, value) in feature.Fields)
                schema.Set(schema.Column(field), value);
            feature.Fields = schema.TakeRow();
        });
    }

    private double[] Position()
    {
        double Number(string attribute) =>
            FieldValue.Parse(xml[attribute] ?? "") ?? throw new FormatException($"<{xml.LocalName}> needs a number as its {attribute}.");

        context.CountVertices(layer.File, 1);
        return [Number("lon"), Number("lat")];
    }
}
