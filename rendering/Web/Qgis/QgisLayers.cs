using System.Text;
using System.Xml;
using System.Xml.Linq;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Text;
using MapLabel.Rendering.Web.Styling;
using MapLabel.Rendering.Web.Tiles;
using static MapLabel.Rendering.Web.Qgis.QgisXml;

namespace MapLabel.Rendering.Web.Qgis;

/// <summary>
/// A layer definition that opens a web map in QGIS. Its converter for MapLibre's styles loses offsets, fonts and
/// curves, and its vector tile layers cannot read PMTiles. GDAL can, one zoom at a time, so each zoom has its own
/// layers.
/// </summary>
internal static class QgisLayers
{
    /// <param name="lastLevel">The last that has tiles of labels.</param>
    /// <param name="letteringAt">By level.</param>
    public static byte[] Of(
        StyleNeeds needs, ZoomRange range, int lastLevel, IReadOnlyList<string> languages,
        Func<int, QgisLettering> letteringAt)
    {
        QgisLabelStyle StyleAt(int level) => new(needs, level, letteringAt(level), languages);
        List<Layer> labels = [.. LabelsOf(needs, range.First, lastLevel, StyleAt)];
        List<Layer> ground = [.. BaseOf([.. needs.Looks.Values], range)];
        var baseGroup = ground.Count == 0 ? null : Group("Base map", ground);
        var document = new XElement(
            "qlr",
            new XElement("layer-tree-group", Group("Labels", labels), baseGroup),
            new XElement("maplayers", labels.Concat(ground).Select(layer => layer.ToXml())));

        using var bytes = new MemoryStream();
        using (var writer = XmlWriter.Create(bytes, new() { Encoding = new UTF8Encoding(false), NewLineChars = "\n" }))
            document.Save(writer);
        return bytes.ToArray();
    }

    /// <summary>Null unless the names need more fonts than their styles' first.</summary>
    public static string? NoteOn(StyleNeeds needs, FontLibrary fonts)
    {
        var others =
            from font in needs.Fonts.Values
            from face in font.Faces
            where face.Value.Character is not null
            select face.Value.Open(fonts, face.Key).Family;
        List<string> families = [.. others.Distinct().Order(StringComparer.Ordinal)];
        if (families.Count == 0)
            return null;
        return "To show every name, QGIS needs these fonts installed, or others for the same scripts: "
            + $"{string.Join(", ", families)}. Browsers need none.";
    }

    private static XElement Group(string name, List<Layer> layers)
    {
        XElement Node(string kind, string title, string? id) =>
            Element(kind, ("name", title), ("id", id), ("checked", "Qt::Checked"), ("expanded", 0));
        return Node("layer-tree-group", name, id: null)
            .With(layers.Select(layer => Node("layer-tree-layer", layer.Name, layer.Id)));
    }

    private static IEnumerable<Layer> LabelsOf(StyleNeeds needs, int first, int last, Func<int, QgisLabelStyle> styleAt)
    {
        var pictures = needs.Symbols
            .OrderBy(symbol => symbol.Key, StringComparer.Ordinal)
            .Select(symbol => (symbol.Key, Sprite.PictureOf(symbol.Value), Sprite.SideOf(symbol.Value, axis: 0)))
            .ToList();
        for (var level = first; level <= last; level++)
        {
            var style = styleAt(level);
            var shown = new Zooms(level, TileZoom: level - 1, IsFirst: false, IsLast: level == last);
            var nothing = Element("renderer-v2", ("type", "nullSymbol"));
            XElement[] ofPoints = [pictures.Count == 0 ? nothing : style.Symbols(pictures), style.LevelText()];
            XElement[] ofLines = [nothing, style.TurnedText()];
            yield return new("Level names", SourceLayerKind.Labels, "Point", shown, ofPoints);
            yield return new("Turned names", SourceLayerKind.Labels, "LineString", shown, ofLines);
        }
    }

    private static IEnumerable<Layer> BaseOf(List<BaseLook> looks, ZoomRange range)
    {
        var last = range.First + looks.Select(look => look.Symbolizers.Count).FirstOrDefault() - 1;
        for (var zoom = range.First; zoom <= last; zoom++)
        {
            var tileZoom = Math.Min(zoom, BaseCutter.LastLevelOf(range)) - 1;
            var style = new QgisBaseStyle(looks, zoom, tileZoom);
            var shown = new Zooms(zoom, tileZoom, IsFirst: zoom == range.First, IsLast: zoom == last);
            yield return new("Lines", SourceLayerKind.Lines, "LineString", shown, [style.Lines()]);
            yield return new("Areas", SourceLayerKind.Areas, "Polygon", shown, [style.Areas()]);
        }
    }

    /// <param name="IsFirst">It is also shown farther out.</param>
    /// <param name="IsLast">It is also shown farther in.</param>
    private sealed record Zooms(int Zoom, int TileZoom, bool IsFirst, bool IsLast);

    private sealed record Layer(string Title, SourceLayerKind Kind, string Geometry, Zooms Shown, XElement[] Style)
    {
        public string Name => $"{Title} at zoom {Shown.Zoom}";

        public string Id => Name.Replace(' ', '_');

        private string Source => $"./{WebFile.Archive}|layername={VectorTile.NameOf(Kind)}|geometrytype={Geometry}"
            + $"|option:ZOOM_LEVEL={Shown.TileZoom}|option:CLIP=NO";

        public XElement ToXml()
        {
            var layer = Element(
                "maplayer",
                ("type", "vector"),
                ("readOnly", 1),
                ("labelsEnabled", Kind == SourceLayerKind.Labels ? 1 : 0),
                ("hasScaleBasedVisibilityFlag", 1),
                ("minScale", Shown.IsFirst ? 0 : ScaleOf(Shown.Zoom)),
                ("maxScale", Shown.IsLast ? 0 : ScaleOf(Shown.Zoom + 1)));
            return layer.With(
                new XElement("id", Id),
                new XElement("layername", Name),
                new XElement("provider", "ogr"),
                new XElement("datasource", Source),
                new XElement("srs", new XElement("spatialrefsys", new XElement("authid", "EPSG:3857"))),
                Style);
        }
    }
}
