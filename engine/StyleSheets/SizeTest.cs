using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.StyleSheets;

/// <summary>The condition <c>length</c> or <c>area</c>: a range that a feature's size must lie in.</summary>
internal sealed record SizeTest(bool IsOfArea, Measure? Least, Measure? Most)
{
    /// <summary>An area is measured across in so many directions, which errs by under 1%.</summary>
    private const int Directions = 12;

    public bool DependsOnZoom => Least is { IsOnGround: false } || Most is { IsOnGround: false };

    public static SizeTest Read(JsonElement json, StyleOrigin at, bool isOfArea)
    {
        if (json.ValueKind != JsonValueKind.Object || json.GetPropertyCount() == 0)
            throw at.Expected($"a range such as {{\"max\": \"{(isOfArea ? "25mm2" : "10mm")}\"}}", json);

        var test = new SizeTest(isOfArea, Least: null, Most: null);
        foreach (var end in json.EnumerateObject())
        {
            var place = at.At(end.Name);
            test = end.Name switch
            {
                "min" => test with { Least = Units.Read(end.Value, place, isOfArea) },
                "max" => test with { Most = Units.Read(end.Value, place, isOfArea) },
                _ => throw place.Error($"unknown key. {Spelling.Suggest(end.Name, ["min", "max"])}"),
            };
        }

        var isEmpty = test.Least?.IsOnGround == test.Most?.IsOnGround && test.Least?.Pixels > test.Most?.Pixels;
        return isEmpty ? throw at.Error("min is above max, so nothing can match.") : test;
    }

    /// <summary>Only an area has an area, and a point has no length.</summary>
    public bool Concerns(FeatureKind kind) => IsOfArea ? kind == FeatureKind.Area : kind != FeatureKind.Point;

    public bool Passes(MapFeature feature, StyleView view)
    {
        var size = IsOfArea ? feature.Geometry.Area : LengthOf(feature);
        double? SizeLike(Measure limit)
        {
            var factor = limit.IsOnGround ? view.GeometryScale : view.Magnification;
            return IsOfArea ? size * factor * factor : size * factor;
        }

        var isLargeEnough = Least is not { } least || SizeLike(least) >= least.Pixels;
        return isLargeEnough && (Most is not { } most || SizeLike(most) <= most.Pixels);
    }

    private static double LengthOf(MapFeature feature) =>
        feature.Kind == FeatureKind.Line ? feature.Geometry.Length : GreatestExtentOf(feature.Geometry.Coordinates);

    private static double GreatestExtentOf(Coordinate[] vertices)
    {
        var greatest = 0.0;
        for (var direction = 0; direction < Directions; direction++)
        {
            var (sin, cos) = Math.SinCos(direction * Math.PI / Directions);
            double Along(Coordinate vertex) => vertex.X * cos + vertex.Y * sin;
            greatest = Math.Max(greatest, vertices.Max(Along) - vertices.Min(Along));
        }

        return greatest;
    }
}
