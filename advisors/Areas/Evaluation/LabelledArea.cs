using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Advisors.Areas.Evaluation;

/// <summary>An area, in metres where its system has units, and the centre of its label if it has a usable one.</summary>
internal sealed record LabelledArea(Polygon Shape, Coordinate? Label)
{
    /// <summary>The largest part of an area feature, which is the one that gets its label.</summary>
    public static Polygon MainPartOf(MapFeature area) => (Polygon)PolygonExtracter.GetPolygons(area.Geometry).MaxBy(part => part.Area)!;

    public LabelledArea WithRuleLabel(AreaPlacement style) => this with { Label = LabelRule.Place(Shape, style) };
}

/// <summary>The fields that hold the centre of a finished map's label, in the file's own system.</summary>
internal sealed record LabelFields(string X = "label_x", string Y = "label_y")
{
    /// <summary>Says that a file has no usable label.</summary>
    public string Lacking => $"no area has a label inside it in the fields '{X}' and '{Y}'.";

    /// <summary>
    /// The scene's areas. A label that lies outside its area, or whose row says that a program left it <c>at_centroid</c>, shows
    /// nothing of a style and is left out.
    /// </summary>
    /// <param name="scale">The N of 1:N at 96 dpi. Without one, the areas stay in the file's units.</param>
    public List<LabelledArea> Read(Scene scene, Func<double, double, (double X, double Y)> toPixels, double? scale, double unitsPerPixel)
    {
        var metresPerPixel = scale * 0.0254 / 96 ?? unitsPerPixel;
        var toMetres = AffineTransformation.ScaleInstance(metresPerPixel, metresPerPixel);
        var areas = new List<LabelledArea>();
        foreach (var feature in scene.Features.Where(feature => feature is { Kind: FeatureKind.Area, Geometry.Area: > 0 }))
        {
            var shape = (Polygon)toMetres.Transform(LabelledArea.MainPartOf(feature));
            Coordinate? label = null;
            if (Number(feature, X) is { } x && Number(feature, Y) is { } y && !IsSet(feature, "at_centroid"))
                label = toMetres.Transform(toPixels(x, y), new Coordinate());
            areas.Add(new(shape, label is not null && Interior.Holds(shape, label) ? label : null));
        }

        return areas;
    }

    // Shapefiles and tables spell truth in several ways.
    private static bool IsSet(MapFeature feature, string field) =>
        feature.Fields.GetValueOrDefault(field) is true or 1.0 or "1" or "T" or "true" or "True" or "TRUE";

    private static double? Number(MapFeature feature, string field) => feature.Fields.GetValueOrDefault(field) switch
    {
        double number => number,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) => number,
        _ => null,
    };
}
