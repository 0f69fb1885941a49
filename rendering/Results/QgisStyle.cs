using System.Globalization;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;

namespace MapLabel.Rendering.Results;

/// <summary>Writes labels.qml, which QGIS applies by itself to the labels.geojson beside it.</summary>
internal static class QgisStyle
{
    private const double MetresPerDegree = 6378137 * Math.PI / 180;

    /// <summary>QGIS cannot bend right-to-left or vertical text in its place, so such a label is shown straight.</summary>
    private const string Curved = "coalesce(num_geometries($geometry), 1) > 1 AND attribute('vertical') IS NULL"
        + @" AND NOT regexp_match(text, '[\\x{0590}-\\x{08FF}]')";

    /// <summary>QGIS would stand Latin words up too, beyond the label's room, so such a name lies on its side.</summary>
    public static string IsColumn(string text) =>
        $"attribute('vertical') AND NOT regexp_match({text}, '[a-z]|[A-Z]{{4}}')";

    public static void Write(MapResult result, Stream output)
    {
        using var xml = new Utf8Output(output);
        xml.Write(For(result.View, listsAreText: false));
    }

    /// <param name="listsAreText">Whether the layer holds a list as its JSON, as a GeoPackage does.</param>
    public static string For(MapView view, bool listsAreText)
    {
        string ListIn(string field) => listsAreText ? $"from_json(attribute('{field}'))" : $"attribute('{field}')";

        // Both labelling rules share their type settings, which the template holds once.

        var unitsPerPixel = view.IsLonLat ? view.UnitsPerPixel / MetresPerDegree : view.UnitsPerPixel;
        var step = unitsPerPixel.ToString("R", CultureInfo.InvariantCulture);
        // A chosen projection has no one step in degrees, and the project is taken to be in it.
        var pixel = view.Crs is null || view.Projection is not null ? view.UnitsPerPixel.ToString("R", CultureInfo.InvariantCulture)
            : $"coalesce(length(transform(make_line(make_point(x, y), make_point(x + {step}, y)), @layer_crs, @map_crs)), {step})";
        var style = EmbeddedText.Read("labels.qml");
        foreach (var (name, value) in (ReadOnlySpan<(string, string)>)
            [
                ("{type}", EmbeddedText.Read("label-type.xml")),
                ("{type-properties}", EmbeddedText.Read("label-properties.xml")),
                ("{pixel}", pixel),
                ("{curved}", Curved),
                ("{column}", IsColumn("text")),
                ("{lines}", ListIn("lines")),
                ("{leader}", ListIn("leader")),

                // Curves are measured in Web Mercator. For other data, the transform from 4326 to 4326 changes nothing.
                ("{plane}", view.IsLonLat ? PlaneOf(view) : "EPSG:4326"),

                // QGIS adds letter spacing after the last letter too, which would pull the text off centre.
                ("{trailing}", $"coalesce(attribute('letter_spacing'), 0) / 2 * {step}"),
                ("{squash}", view.IsLonLat ? " * cos(radians(y))" : ""),
                ("{halo-color}", LabelStyle.Default.HaloColor),
                ("{halo-width}", LabelStyle.Default.HaloWidth.ToString(CultureInfo.InvariantCulture)),
            ])
        {
            style = style.Replace(name, value, StringComparison.Ordinal);
        }

        return style;
    }

    /// <summary>Only a code may stand in an expression, since a definition is the user's text.</summary>
    private static string PlaneOf(MapView view) =>
        view.Projection is ['E', 'P', 'S', 'G', ':', .. var code] && code.All(char.IsAsciiDigit) ? view.Projection : "EPSG:3857";
}
