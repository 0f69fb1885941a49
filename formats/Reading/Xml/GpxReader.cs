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

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        var layer = new SourceLayer(file.Name, file.Stem, "GPX", context) { DeclaredSystem = "EPSG:4326" };
        XmlFile.Read(file, context, xml => new GpxReader(xml, layer, context).ReadFeatures());
        return layer;
    }

    private IEnumerable<string> Children() => xml.Children(layer.File, context);

    private void ReadFeatures()
    {
        foreach (var element in Children().Where(child => child is "wpt" or "rte" or "trk"))
        {
            context.CountFeature(layer.File);
            List<double> own = element == "wpt" ? [.. Position()] : [];
            List<double[][]> segments = [];
            foreach (var child in Children())
            {
                if (child == "rtept")
                    own.AddRange(Position());
                else if (child == "trkseg")
                    segments.Add([[.. Children().Where(point => point == "trkpt").SelectMany(_ => Position())]]);
                else if (Fields.Contains(child) && xml.Text(layer.File, context) is { Length: > 0 } value)
                    layer.Schema.Set(
                        layer.Schema.Column(child), child == "ele" ? FieldValue.Parse(value) ?? (object)value : FieldValue.Typed(value));
            }

            var shape = new Shape(element == "wpt" ? FeatureKind.Point : FeatureKind.Line, element == "trk" ? [.. segments] : [[[.. own]]]);
            layer.Add(new SourceFeature(shape, layer.Schema.TakeRow()));
        }
    }

    private double[] Position()
    {
        double Number(string attribute) =>
            FieldValue.Parse(xml[attribute] ?? "") ?? throw new FormatException($"<{xml.LocalName}> needs a number as its {attribute}.");

        context.CountVertices(layer.File, 1);
        return [Number("lon"), Number("lat")];
    }
}
