using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Formats.Reading.Scenes;

/// <summary>Makes valid geometry of a shape in pixels: closes rings, drops doubled vertices, and unties crossings.</summary>
internal sealed class GeometryRepair(double width, double height)
{
    // Geometry is cut this far beyond the frame, so that no later step walks a million pixels of a line that nobody sees.
    private const double Overhang = 8192;

    private readonly Envelope reach = new(-Overhang, width + Overhang, -Overhang, height + Overhang);

    public static GeometryFactory Factory { get; } =
        new(new PrecisionModel(), 0, CoordinateArraySequenceFactory.Instance, new NtsGeometryServices(GeometryOverlay.NG));

    /// <summary>The ids of the features whose geometry was invalid.</summary>
    public List<string> Repaired { get; } = [];

    /// <summary>The ids of the features whose validity would take too long to find out.</summary>
    public List<string> Unchecked { get; } = [];

    /// <summary>Null if nothing usable is left, and then the feature's <see cref="SourceFeature.Problem"/> may say why.</summary>
    public Geometry? Build(SourceFeature feature)
    {
        if (feature.Shape is { Kind: FeatureKind.Point, Parts: [[[var x, var y]]] })
            return Factory.CreatePoint(new Coordinate(x, y));
        if (feature.Shape.IsEmpty)
            return null;
        return feature.Shape.Kind switch
        {
            FeatureKind.Point =>
                Factory.CreateMultiPointFromCoords([.. feature.Shape.Parts.SelectMany(part => part).SelectMany(Shape.Coordinates)]),
            FeatureKind.Line => Lines(feature),
            _ => Areas(feature),
        };
    }

    /// <summary>The members of one dimension, as a single or a multi-part geometry. Null if there are none.</summary>
    public static Geometry? Only(Dimension dimension, Geometry geometry)
    {
        var members = dimension == Dimension.Surface ? PolygonExtracter.GetPolygons(geometry) : LineStringExtracter.GetLines(geometry);
        var filled = members.Where(member => !member.IsEmpty).ToList();
        return filled.Count == 0 ? null : Factory.BuildGeometry(filled);
    }

    /// <summary>Null if the path encloses nothing.</summary>
    public static LinearRing? Ring(double[] path)
    {
        var ring = Distinct(path);
        if (ring.Length > 0 && !ring[0].Equals2D(ring[^1]))
            ring = [.. ring, ring[0].Copy()];
        return ring.Length < 4 ? null : Factory.CreateLinearRing(ring);
    }

    private static Coordinate[] Distinct(double[] path) => CoordinateArrays.RemoveRepeatedPoints(Shape.Coordinates(path));

    private Geometry? Lines(SourceFeature feature)
    {
        var lines = new List<Geometry>();
        foreach (var part in feature.Shape.Parts)
        {
            foreach (var path in part)
            {
                if (Distinct(path) is { Length: >= 2 } vertices)
                    lines.Add(Factory.CreateLineString(vertices));
            }
        }
        return lines.Count == 0 ? Skip(feature, "its line has no length") : Trim(Factory.BuildGeometry(lines));
    }

    private Geometry? Areas(SourceFeature feature)
    {
        var polygons = new List<Geometry>();
        foreach (var part in feature.Shape.Parts)
        {
            if (part.Length > 0 && Ring(part[0]) is { } shell)
                polygons.Add(Factory.CreatePolygon(shell, part.Length == 1 ? [] : [.. part.Skip(1).Select(Ring).OfType<LinearRing>()]));
        }
        if (polygons.Count == 0)
            return Skip(feature, "its area is empty");

        var area = Factory.BuildGeometry(polygons);
        var tangle = Tangle.Of(area);
        if (tangle.IsBeyondRepair)
            return Skip(feature, "its outline crosses itself too often to tell what is meant");
        if (tangle.IsSlowToCheck)
        {
            Unchecked.Add(feature.Id!);
            return area;
        }
        if (area.IsValid)
            return Trim(area);

        if (Mend(area) is not { } mended)
            return Skip(feature, "its area is empty");
        // What was put together here, from ways or across the antimeridian, is not the user's to mend.
        if (feature.Sort is null && !feature.MeetsAntimeridian)
            Repaired.Add(feature.Id!);
        return Trim(mended);
    }

    public static Geometry? Mend(Geometry area)
    {
        try
        {
            return Only(Dimension.Surface, GeometryFixer.Fix(area));
        }
        catch (TopologyException)
        {
            return null;
        }
    }

    private Geometry Trim(Geometry geometry)
    {
        var extent = geometry.EnvelopeInternal;
        if (reach.Covers(extent) || !reach.Intersects(extent)
            || (geometry.Dimension == Dimension.Curve && Tangle.Of(geometry).IsBeyondRepair))
            return geometry;
        try
        {
            return Only(geometry.Dimension, geometry.Intersection(Factory.ToGeometry(reach))) ?? geometry;
        }
        catch (TopologyException)
        {
            return geometry;
        }
    }

    private static Geometry? Skip(SourceFeature feature, string problem)
    {
        feature.Problem ??= problem;
        return null;
    }
}
