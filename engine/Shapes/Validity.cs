using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace MapLabel.Engine.Shapes;

/// <summary>
/// Tells whether an area is valid, in a time that follows its size. The library's own check walks the whole shell
/// once for each hole.
/// </summary>
internal static class Validity
{
    /// <summary>Of holes times the shell's vertices: the most that is left to the library.</summary>
    private const long QuickWork = 2_000_000;

    public static bool Holds(Geometry area)
    {
        Polygon[] polygons = [.. GeometryRepair.PartsOf(area).OfType<Polygon>()];
        if (!Array.Exists(polygons, IsSlow))
            return area.IsValid;

        var shells = IndexOf(polygons.Select(polygon => polygon.Shell));
        Polygon Lighter(Polygon polygon) => IsSlow(polygon) ? WithoutLoneHoles(polygon, shells) : polygon;

        return polygons.Where(IsSlow).All(HasSoundHoles)
            && area.Factory.CreateMultiPolygon(Array.ConvertAll(polygons, Lighter)).IsValid;
    }

    private static bool IsSlow(Polygon polygon) => (long)polygon.NumInteriorRings * polygon.Shell.NumPoints > QuickWork;

    /// <summary>How the holes stand to each other is the same within a mere box.</summary>
    private static bool HasSoundHoles(Polygon polygon)
    {
        var box = polygon.Shell.EnvelopeInternal.Copy();
        box.ExpandBy(box.Width, box.Height);
        return box.Area > 0 && polygon.Factory.CreatePolygon(((Polygon)polygon.Factory.ToGeometry(box)).Shell, polygon.Holes).IsValid;
    }

    /// <summary>A hole that lies well within its shell, and meets no other ring, has no bearing on the rest.</summary>
    /// <param name="shells">Those of all parts, since an island in a hole needs that hole.</param>
    private static Polygon WithoutLoneHoles(Polygon polygon, STRtree<LinearRing> shells)
    {
        var inside = PreparedGeometryFactory.Prepare(polygon.Factory.CreatePolygon(polygon.Shell));
        var holes = IndexOf(polygon.Holes);
        bool IsLone(LinearRing hole)
        {
            var box = hole.EnvelopeInternal;
            return inside.ContainsProperly(hole)
                && holes.Query(box).All(other => ReferenceEquals(other, hole) || !other.Intersects(hole))
                && shells.Query(box).All(shell => shell.EnvelopeInternal.Covers(polygon.EnvelopeInternal));
        }

        return polygon.Factory.CreatePolygon(polygon.Shell, Array.FindAll(polygon.Holes, hole => !IsLone(hole)));
    }

    private static STRtree<LinearRing> IndexOf(IEnumerable<LinearRing> rings)
    {
        var index = new STRtree<LinearRing>();
        foreach (var ring in rings)
            index.Insert(ring.EnvelopeInternal, ring);
        return index;
    }
}
