using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Xml;

/// <summary>Streams a KML file's placemarks into one layer. A link to another file is never followed.</summary>
// On XmlReader itself, since KML libraries build the whole document in memory.
internal sealed partial class KmlReader(XmlReader xml, SourceLayer layer, ReadContext context)
{
    public const string FolderField = "folder";

    private long links;

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        var layer = new SourceLayer(file.Name, file.Stem, "KML", context) { DeclaredSystem = "EPSG:4326" };
        XmlFile.Read(file, context, xml =>
        {
            var reader = new KmlReader(xml, layer, context);
            reader.ReadMember(xml.LocalName, folder: null);
            if (reader.links > 0)
                context.Notes.Add(
                    $"{file.Name}: its links to other files ({reader.links:N0}) are not followed. Give those files themselves.");
        });
        return layer;
    }

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
        ? number
        : throw new FormatException($"'{ReadContext.Shorten(text)}' is not a coordinate.");

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex LooseComma();

    private IEnumerable<string> Children() => xml.Children(layer.File, context);

    private string Text() => xml.Text(layer.File, context);

    private void ReadMember(string element, string? folder)
    {
        if (element == "Placemark")
            ReadPlacemark(folder);
        else if (element is "kml" or "Document" or "Folder")
            ReadContainer(isFolder: element == "Folder", folder);
        else if (element == "NetworkLink")
            links++;
    }

    private void ReadContainer(bool isFolder, string? folder)
    {
        foreach (var child in Children())
        {
            if (child == "name" && isFolder)
                folder = Text();
            else
                ReadMember(child, folder);
        }
    }

    private void ReadPlacemark(string? folder)
    {
        context.CountFeature(layer.File);
        var id = xml["id"];
        List<Shape> shapes = [];
        List<(string? Name, string Value)> data = [];
        foreach (var child in Children())
        {
            if (child == "name")
                data.Insert(0, (child, Text()));
            else if (child == "ExtendedData")
                ReadData(data);
            else
                shapes.Add(ReadShape(child));
        }

        foreach (var (name, value) in data.Append((FolderField, folder ?? "")))
        {
            if (!string.IsNullOrWhiteSpace(name) && value.Length > 0)
                layer.Schema.Set(layer.Schema.Column(name), FieldValue.Typed(value));
        }

        layer.Add(new SourceFeature(Shape.Collect(shapes), layer.Schema.TakeRow()) { Id = string.IsNullOrEmpty(id) ? null : id });
    }

    private void ReadData(List<(string? Name, string Value)> data)
    {
        foreach (var child in Children())
        {
            var name = xml["name"];
            if (child == "SchemaData")
                ReadData(data);
            else if (child == "Data")
                data.AddRange(Children().Where(part => part == "value").Select(_ => (name, Text())));
            else if (child == "SimpleData")
                data.Add((name, Text()));
        }
    }

    private Shape ReadShape(string element) => element switch
    {
        "Point" => new(FeatureKind.Point, [[ReadPath()]]),
        "LineString" or "LinearRing" or "Track" => new(FeatureKind.Line, [[ReadPath()]]),
        "Polygon" => ReadPolygon(),
        "MultiGeometry" or "MultiTrack" => Shape.Collect(Children().Select(ReadShape)),
        _ => Shape.None,
    };

    private Shape ReadPolygon()
    {
        List<double[]> rings = [];
        foreach (var boundary in Children().Where(child => child is "outerBoundaryIs" or "innerBoundaryIs"))
            rings.InsertRange(boundary == "outerBoundaryIs" ? 0 : rings.Count, [.. Children().Select(_ => ReadPath())]);
        return new Shape(FeatureKind.Area, [[.. rings]]);
    }

    private double[] ReadPath()
    {
        List<double> path = [];
        void Add(string[] ordinates)
        {
            if (ordinates.Length is < 2 or > 3)
                throw new FormatException($"'{ReadContext.Shorten(string.Join(',', ordinates))}' is not a longitude and a latitude.");
            context.CountVertices(layer.File, 1);
            path.AddRange([Number(ordinates[0]), Number(ordinates[1])]);
        }

        static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        foreach (var child in Children())
        {
            if (child == "coordinates")
            {
                var tuples = LooseComma().Replace(xml.Text(layer.File, context, context.Limits.MaxShapeBytes), ",");
                Array.ForEach(Words(tuples), tuple => Add(tuple.TrimEnd(',').Split(',')));
            }
            else if (child == "coord" && Words(Text()) is [_, ..] ordinates)
            {
                Add(ordinates);
            }
        }

        return [.. path];
    }
}
