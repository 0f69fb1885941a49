using System.Diagnostics;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Results;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SkiaSharp;

namespace MapLabel.Rendering.Tests;

/// <summary>Small results on a frame of 400 × 300 px, whose labels are set without the engine.</summary>
internal static class SampleResults
{
    public static readonly LabelStyle Black = new() { Color = "#000000", FontSize = 20, SymbolRadius = 0 };

    public static MapFeature Point(string text, double x, double y, LabelStyle style = null) =>
        new() { Layer = "towns", Id = text, Text = text, Kind = FeatureKind.Point, Geometry = new Point(x, y), Style = style ?? Black };

    public static MapFeature Feature(string wkt, string group = "", string type = "")
    {
        var geometry = new WKTReader().Read(wkt);
        return new() { Layer = "base", Id = wkt, Kind = (FeatureKind)geometry.Dimension, Geometry = geometry, Class = group, Type = type };
    }

    /// <summary>A bar in the text starts a new line.</summary>
    public static Label Straight(string text, double x, double y, double angle = 0, double spacing = 0, LabelStyle style = null)
    {
        var (feature, lines) = (Point(text.Replace('|', ' '), x, y, style), text.Split('|'));
        var size = feature.Style.FontSize;
        var width = lines.Select(FontLibrary.Bundled.For(feature.Style).Measure)
            .Max(line => line.Width * size + (line.Clusters - 1) * spacing);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(angle));
        Box box = new(x, y, width, lines.Length * size * 1.25, cos, sin);
        return new(feature,
            new() { Lines = lines, FontSize = size, LetterSpacing = spacing, X = x, Y = y, Angle = angle, Boxes = [box] }, []);
    }

    /// <summary>On the top of a circle; a negative radius puts it on the bottom.</summary>
    public static Label Curved(string text, double x, double y, double radius, LabelStyle style = null)
    {
        var label = Straight(text, x, y, style: style);
        var (size, along) = (label.Placement.FontSize, -label.Placement.Boxes[0].Width / 2);
        var boxes = new List<Box>();
        foreach (var advance in FontLibrary.Bundled.For(label.Feature.Style).Shape(text).ClusterAdvances.Select(em => em * size))
        {
            var (sin, cos) = Math.SinCos((along + advance / 2) / radius);
            boxes.Add(new Box(x + radius * sin, y + radius * (cos - 1), advance, size * 1.25, cos, -sin));
            along += advance;
        }

        return label with { Placement = label.Placement with { Curved = true, Boxes = boxes } };
    }

    public static Label[] EveryForm() =>
    [
        Straight("Wavertree", 80, 270), Straight("Upper|Hamlet Road", 280, 250), Straight("Slope", 60, 170, angle: 35),
        Straight("WIDE", 300, 170, spacing: 12), Curved("Winding River", 200, 110, 120), Straight("רחוב הרצל", 80, 30),
    ];

    public static LabeledMap Map(Label[] labels, params MapFeature[] others) =>
        new(new Scene(400, 300, 17, [.. labels.Select(label => (MapFeature)label.Feature), .. others]), labels, labels.Length, [], []);

    public static MapResult Result(LabeledMap map, MapView view = null, params string[] credits) =>
        new(map, view ??= new MapView { Width = map.Scene.Width, Height = map.Scene.Height }, FontLibrary.Bundled)
        {
            Credits = credits,
            LabelParts = map.Labels.Chunk(2).Prepend([]).Select(some => LabelsGeoJson.PartOf(some, view, FontLibrary.Bundled))
                .ToAsyncEnumerable(),
        };

    public static byte[] Bytes(this MapResult result, string name)
    {
        using var output = new MemoryStream();
        OutputFiles.All.Single(file => file.Name == name).WriteAsync(result, output).GetAwaiter().GetResult();
        return output.ToArray();
    }

    /// <summary>The dark pixels, in map coordinates.</summary>
    public static List<Point> Ink(byte[] png)
    {
        using var bitmap = SKBitmap.Decode(png);
        var (width, height) = (bitmap.Width, bitmap.Height);
        return [.. bitmap.Pixels.Index()
            .Where(pixel => pixel.Item is { Red: < 140, Green: < 140, Blue: < 140 })
            .Select(pixel => new Point(pixel.Index % width + 0.5, height - pixel.Index / width - 0.5))];
    }

    public static Geometry Footprint(Label label) => new MultiPolygon([.. label.Placement.Boxes.Select(box => new Polygon(new LinearRing(
        [.. Enumerable.Range(0, 5).Select(i => box.Corner(i % 4)).Select(corner => new Coordinate(corner.X, corner.Y))])))]).Buffer(0);

    /// <summary>All ink lies in the footprints, and reaches the ends of each.</summary>
    public static void AssertInkFills(Label[] labels, byte[] png, double slack)
    {
        var (ink, footprints) = (Ink(png), Array.ConvertAll(labels, Footprint));
        Assert.All(ink, spot => Assert.Contains(footprints, footprint => footprint.IsWithinDistance(spot, slack)));
        foreach (var (label, footprint) in labels.Zip(footprints))
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(label.Placement.Angle));
            var drawn = ink.Where(spot => footprint.IsWithinDistance(spot, slack)).Select(spot => spot.X * cos + spot.Y * sin).ToList();
            var (first, last) = (label.Placement.Boxes[0], label.Placement.Boxes[^1]);
            Assert.InRange(drawn.DefaultIfEmpty().Min() - (first.X * cos + first.Y * sin - first.Width / 2), -3 - slack, 3 + slack);
            Assert.InRange(drawn.DefaultIfEmpty().Max() - (last.X * cos + last.Y * sin + last.Width / 2), -3 - slack, 3 + slack);
        }
    }

    /// <summary>Runs another program in a folder that holds the result's files, and returns the file that it makes.</summary>
    public static byte[] Convert(MapResult result, string[] inputs, string made, params string[] command)
    {
        var folder = Directory.CreateTempSubdirectory("maplabel-result-").FullName;
        try
        {
            foreach (var name in inputs)
                File.WriteAllBytes(Path.Combine(folder, name), result.Bytes(name));
            using var process = Process.Start(
                new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = folder, RedirectStandardError = true });
            var errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == 0 && !errors.Contains("Syntax"), errors);
            return File.ReadAllBytes(Path.Combine(folder, made));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
