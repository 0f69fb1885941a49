using System.Xml.Linq;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Rendering.Web.Styling;
using static System.FormattableString;
using static MapLabel.Rendering.Web.Qgis.QgisXml;

namespace MapLabel.Rendering.Web.Qgis;

/// <summary>Makes QGIS draw the labels of one level where the tiles say, without placing or hiding any.</summary>
internal sealed class QgisLabelStyle(
    StyleNeeds needs, int level, QgisLettering lettering, IReadOnlyList<string> languages)
{
    // QGIS's numbers for its ways of placing a label.
    private const int OverPoint = 1;
    private const int Curved = 3;
    private const int OnLine = 1;
    private const int Strict = 1;

    private const int RoundJoin = 128;
    private const int SharpestTurn = 60;

    /// <summary>In em. QGIS counts the distance between lines in those of the font, and this is Noto Sans's.</summary>
    private const double FontLeading = 1.362;

    /// <summary>
    /// On a curve, QGIS sets one row only, and neither joins letters nor orders them from the right.
    /// </summary>
    private const string StaysStraight = "num_points($geometry) = 2 OR attribute('vertical') IS NOT NULL "
        + @"OR regexp_match(lines, '[\\n\\x{0590}-\\x{08FF}\\x{1800}-\\x{18AF}\\x{FB1D}-\\x{FEFC}]')";

    private static readonly string Size = Invariant($"font_size * {PointsPerPixel}");
    private static readonly string MetresPerEm = Invariant($"font_size * @map_scale * {MetresPerPixel:F9}");

    private readonly List<LabelLayer> layers = [.. needs.Layers.OrderBy(layer => layer.Name, StringComparer.Ordinal)];

    /// <summary>The fields that it reads, with their types in a tile archive's metadata.</summary>
    public static (string Name, string Type)[] Fields { get; } =
    [
        .. new[] { TextField.Lines, "show", "font", "color", "halo_color", "symbol", "align" }
            .Select(name => (name, "String")),
        (StyleEditions.Language, "String"),
        ("vertical", "Boolean"),
        .. new[] { "font_size", "letter_spacing", "halo_width", "dx", "dy" }.Select(name => (name, "Number")),
    ];

    /// <param name="pictures">Each symbol as a PNG, with its width in px.</param>
    public XElement Symbols(List<(string Name, byte[] Png, int Width)> pictures)
    {
        var files = pictures.Select(each => (each.Name, (object)Quoted($"base64:{Convert.ToBase64String(each.Png)}")));
        var widths = pictures.Select(each => (each.Name, (object)(each.Width * PointsPerPixel)));
        var choice = Expressions(
            "data_defined_properties",
            ("enabled", $"symbol IS NOT NULL AND {IsShown()}"),
            ("name", Lookup("symbol", files)),
            ("width", Lookup("symbol", widths)));
        var marker = SymbolLayer("RasterMarker", pass: 0, ("size", 1), ("size_unit", "Point")).With(choice);
        return Element("renderer-v2", ("type", "singleSymbol"))
            .With(new XElement("symbols", Symbol("marker", "0", marker)));
    }

    public XElement LevelText()
    {
        var placement = Element("placement", ("placement", OverPoint), ("offsetUnits", "Point"));
        var offset = $"array(dx * {Size}, dy * {Size})";
        var settings = Settings(placement, ("OffsetXY", offset), ("OffsetQuad", lettering.Quadrant));
        return Element("labeling", ("type", "simple")).With(settings);
    }

    public XElement TurnedText()
    {
        var straight = Element("rule", ("key", "straight"), ("filter", StaysStraight)).With(Straight());
        var curved = Element("rule", ("key", "curved"), ("filter", $"NOT ({StaysStraight})")).With(OnCurve());
        var rules = Element("rules", ("key", "names")).With(straight, curved);
        return Element("labeling", ("type", "rule-based")).With(rules);
    }

    private static XAttribute[] DrawnOn(string type, string geometry) =>
        [new("geometryGeneratorEnabled", 1), new("geometryGeneratorType", type), new("geometryGenerator", geometry)];

    /// <summary>QGIS would take the first two of a colour's eight digits for its opacity.</summary>
    private static string ColorOf(string hex) => $"left({hex}, 7)";

    private static string OpacityOf(string hex) =>
        $"color_part('#' || substr({hex} || 'ff', 8, 2) || '0000', 'red') / 2.55";

    private XElement Straight()
    {
        const string Bearing = "azimuth(start_point($geometry), end_point($geometry))";
        const string Anchor = "line_interpolate_point($geometry, length($geometry) / 2)";
        var middle =
            $"project(project({Anchor}, dx * {MetresPerEm}, {Bearing}), dy * {MetresPerEm}, {Bearing} + pi() / 2)";
        var placement = Element("placement", ("placement", OverPoint)).With(DrawnOn("PointGeometry", middle));
        var isColumn = Results.QgisStyle.IsColumn(TextField.Lines);
        return Settings(
            placement,
            ("LabelRotation", $"degrees({Bearing}) - if({isColumn}, 180, 90)"),
            ("TextOrientation", $"if({isColumn}, 'vertical', 'horizontal')"));
    }

    private XElement OnCurve()
    {
        var placement = Element(
            "placement",
            ("placement", Curved),
            ("placementFlags", OnLine),
            ("maxCurvedCharAngleIn", SharpestTurn),
            ("maxCurvedCharAngleOut", -SharpestTurn),
            ("lineAnchorPercent", 0.5),
            ("lineAnchorType", Strict),
            ("lineAnchorClipping", 1),
            ("lineAnchorTextPoint", "CenterOfText"));
        var beside = $"if(dy = 0, $geometry, offset_curve($geometry, -dy * {MetresPerEm}))";
        return Settings(placement.With(DrawnOn("LineGeometry", beside)));
    }

    private XElement Settings(XElement placement, params (string Setting, string? Expression)[] placing)
    {
        placement.Add(new XAttribute("overlapHandling", "AllowOverlapAtNoCost"), new XAttribute("allowDegraded", 1));
        var halo =
            Element("text-buffer", ("bufferDraw", 1), ("bufferSizeUnits", "Point"), ("bufferJoinStyle", RoundJoin));
        var type = Element("text-style", ("fieldName", TextField.Lines), ("fontSize", 10), ("fontSizeUnit", "Point"));

        // QGIS 3.44 spaces lines by this, whatever the expression says.
        type.Add(new XAttribute("multilineHeight", Math.Round(LabelStyle.UsualLineSpacing / FontLeading, 3)));
        return new XElement(
            "settings",
            type.With(halo),
            Element("text-format", ("multilineAlign", 1)),
            placement,
            Element("rendering", ("drawLabels", 1), ("displayAll", 1), ("obstacle", 0)),
            Expressions("dd_properties", [.. Lettering(), .. placing]));
    }

    private (string Setting, string? Expression)[] Lettering() =>
    [
        ("Show", IsShown()),
        ("Family", lettering.Family),
        ("Bold", $"regexp_match({lettering.Font}, '(?i)(Bold|Black)( Italic| Oblique)?$') > 0"),
        ("Italic", $"regexp_match({lettering.Font}, ' (Italic|Oblique)$') > 0"),
        ("Size", Size),
        ("FontCase", lettering.Case),
        ("FontLetterSpacing", $"{lettering.LetterSpacing} * {Size}"),
        ("MultiLineAlignment", "coalesce(align, 'center')"),
        ("MultiLineHeight", Invariant($"{lettering.Leading} / {FontLeading}")),
        ("Color", ColorOf(lettering.Color)),
        ("FontOpacity", OpacityOf(lettering.Color)),
        ("BufferSize", Invariant($"2 * {lettering.HaloWidth} * {PointsPerPixel}")), // Half lies under the letters.
        ("BufferColor", ColorOf(lettering.HaloColor)),
        ("BufferOpacity", OpacityOf(lettering.HaloColor)),
    ];

    /// <summary>Some labels begin or end within the level. A variable of the project may choose the language.</summary>
    private string IsShown()
    {
        string ScaleAt(Func<LabelLayer, int?> stepOf) => Lookup("show", layers
            .Where(layer => stepOf(layer) is { } step && ZoomRange.LevelOf(step) == level)
            .Select(layer => (layer.Name, (object)ScaleOf(ZoomRange.ZoomOf(stepOf(layer)!.Value)))));
        var inLanguage = languages.Count == 0
            ? ""
            : $" AND {StyleEditions.Language} = coalesce(@label_language, {Quoted(languages[0])})";
        return $"coalesce(@map_scale <= {ScaleAt(layer => layer.From)}, true) "
            + $"AND coalesce(@map_scale > {ScaleAt(layer => layer.Until)}, true){inLanguage}";
    }
}
