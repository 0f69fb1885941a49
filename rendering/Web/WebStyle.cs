using System.Net;
using System.Text.Json.Nodes;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Store;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web.Glyphs;
using MapLabel.Rendering.Web.Qgis;
using MapLabel.Rendering.Web.Styling;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Rendering.Web;

/// <summary>style.json, and the archive's own description. Every address in them is relative.</summary>
internal sealed class WebStyle(MapCatalog map, string title, StyleNeeds needs, Objective objective)
{
    public const string LabelSource = "maplabel";
    public const string ArchiveAddress = $"pmtiles://{WebFile.Archive}";

    private const int FormatVersion = 1;

    /// <summary>In px. The style's first view fits the map into a square of this side.</summary>
    private const double SideOfFirstView = 800;

    private static readonly (string Name, string Type)[] LabelFields =
    [
        ("feature_id", "Mixed"), ("text", "String"), ("kind", "String"), ("layer", "String"),
        ("first_zoom", "Number"), ("label", "Number"),
    ];

    private readonly ZoomRange range = map.Zooms!;

    /// <summary>Whether the archive has a base map of ours beside the labels.</summary>
    public bool HasBaseMap { get; init; } = true;

    /// <summary>More properties of the labels, all texts. GDAL reads only those that the archive names.</summary>
    public IEnumerable<string> MoreFields { get; init; } = [];

    /// <summary>West, south, east and north. About the antimeridian, they run beyond 180°.</summary>
    public Rect Degrees { get; } = DegreesOf(map.View.OnPlane(margin: 0));

    /// <summary>The same within ±180°.</summary>
    public Rect TileBounds =>
        Degrees.MinX < -180 || Degrees.MaxX > 180 ? Degrees with { MinX = -180, MaxX = 180 } : Degrees;

    /// <summary>MapLibre shows this as HTML.</summary>
    private string Attribution => WebUtility.HtmlEncode(string.Join(" · ", map.Credits));

    public JsonObject Style()
    {
        // A second source on the same archive lets the base map end sooner than the labels.
        var lastOfBase = BaseCutter.LastLevelOf(range);
        var baseSource = HasBaseMap && lastOfBase < map.LastLabelLevel() ? $"{LabelSource}-base" : LabelSource;
        var sources = new JsonObject { [baseSource] = Source(lastOfBase), [LabelSource] = SourceOfLabels() };

        var ground = Palette.Background(map.Classes.Select(census => census.Class));
        var background = new JsonObject
        {
            ["id"] = "base-background",
            ["type"] = "background",
            ["paint"] = new JsonObject { ["background-color"] = ground.ToString() },
        };
        JsonNode[] baseLayers = HasBaseMap ? [background, .. BaseLayers.Of(needs.Looks.Values, baseSource)] : [];
        var (center, zoom) = FirstView();
        return new JsonObject
        {
            ["version"] = 8,
            ["name"] = title,
            ["metadata"] = new JsonObject
            {
                ["maplabel"] = Facts(),
                ["maplabel:hasAllGlyphs"] = true,
                ["ol:webfonts"] = WebFile.Fonts,
            },
            ["center"] = center,
            ["zoom"] = zoom,
            ["sources"] = sources,
            ["sprite"] = Sprite.Name,
            ["glyphs"] = GlyphFiles.Address,
            ["font-faces"] = new JsonObject(), // Scripts that lay the labels over another map may read it.
            ["layers"] = new JsonArray([.. baseLayers, .. LabelLayers.Of(needs, range, objective, LabelSource)]),
        };
    }

    public JsonObject SourceOfLabels() => Source(map.LastLabelLevel());

    /// <summary>For a style in which another source already gives one of the credits.</summary>
    public string AttributionWithout(string? credit) =>
        WebUtility.HtmlEncode(string.Join(" · ", map.Credits.Where(each => each != credit)));

    /// <summary>The zoom is MapLibre's.</summary>
    public (JsonArray Center, double Zoom) FirstView()
    {
        var longitude = Math.Round((Degrees.MinX + Degrees.MaxX) / 2, 6);
        var latitude = Math.Round((Degrees.MinY + Degrees.MaxY) / 2, 6);
        var fitting = range.Last + Math.Log2(SideOfFirstView / Math.Max(map.View.Width, map.View.Height));
        var level = Math.Clamp(Math.Floor(fitting), range.First, range.Last);
        return (Expressions.Of(longitude, latitude), Expressions.InMapLibre(level));
    }

    /// <summary>For the page.</summary>
    public JsonObject Facts() => new()
    {
        ["formatVersion"] = FormatVersion,
        ["zooms"] = Expressions.Of(range.First, range.Last),
        ["bounds"] = Expressions.Of(Degrees.MinX, Degrees.MinY, Degrees.MaxX, Degrees.MaxY),
    };

    public JsonObject Metadata()
    {
        JsonObject LayerOf(SourceLayerKind kind, int last, params (string Name, string Type)[] fields) => new()
        {
            ["id"] = VectorTile.NameOf(kind),
            ["minzoom"] = Expressions.InMapLibre(range.First),
            ["maxzoom"] = Expressions.InMapLibre(last),
            ["fields"] = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)field.Type))),
        };

        var more = MoreFields.Select(name => (name, "String"));
        var labels = LayerOf(
            SourceLayerKind.Labels, map.LastLabelLevel(), [.. LabelFields, .. QgisLabelStyle.Fields, .. more]);
        SourceLayerKind[] shapes = HasBaseMap ? [SourceLayerKind.Areas, SourceLayerKind.Lines] : [];
        return new JsonObject
        {
            ["name"] = title,
            ["attribution"] = Attribution,
            ["maplabel"] = new JsonObject { ["formatVersion"] = FormatVersion },
            ["vector_layers"] = new JsonArray(
                [.. shapes.Select(kind => LayerOf(kind, BaseCutter.LastLevelOf(range), ("look", "Number"))), labels]),
        };
    }

    private static Rect DegreesOf(in Rect plane) => new(
        Math.Round(WebMercator.Longitude(plane.MinX), 6),
        Math.Round(WebMercator.Latitude(plane.MinY), 6),
        Math.Round(WebMercator.Longitude(plane.MaxX), 6),
        Math.Round(WebMercator.Latitude(plane.MaxY), 6));

    private JsonObject Source(int lastLevel) => new()
    {
        ["type"] = "vector",
        ["url"] = ArchiveAddress,
        ["maxzoom"] = Expressions.InMapLibre(lastLevel),
        ["attribution"] = Attribution,
    };
}
