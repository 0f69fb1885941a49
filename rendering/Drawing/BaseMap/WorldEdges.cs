using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using NetTopologySuite.Geometries;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// The lines along which data is cut to lay the globe flat: the antimeridian, the poles, and the limits of the map's
/// projection.
/// </summary>
internal sealed class WorldEdges
{
    private const double Antimeridian = 180;

    /// <summary>In degrees. Published data stops a little short of the pole.</summary>
    private const double PolarLatitude = 89.9;

    // In degrees. A cut's vertices stray from it by rounding alone, or where the data was generalised, by a small share
    // of their steps. The share spares the walls of a house that stands near 180°.
    private const double Rounding = 1e-6;
    private const double MostOffset = 1e-3;
    private const double OffsetPerStep = 0.1;

    /// <summary>In degrees. A curved edge is boxed in stretches of this length.</summary>
    private const double Stretch = 10;

    /// <summary>In the projection's units. It holds all that counts as on an edge.</summary>
    private const double BoxMargin = 40_000;

    private readonly MapView view;
    private readonly DrawnProjection? projection;
    private readonly double[] meridians;
    private readonly double[] parallels;

    /// <summary>In px. What meets none of them need not be converted to degrees.</summary>
    private readonly Rect[] boxes;

    /// <param name="projection">Null for Web Mercator.</param>
    /// <param name="domain">The degrees that the map can show.</param>
    private WorldEdges(MapView view, DrawnProjection? projection, Rect domain)
    {
        this.view = view;
        this.projection = projection;
        var middle = (domain.MinX + domain.MaxX) / 2;
        var antimeridian = middle + Math.IEEERemainder(Antimeridian - middle, 360);
        meridians = [domain.MinX, domain.MaxX, antimeridian];
        parallels = [domain.MinY, domain.MaxY];

        var frame = view.OnPlane(margin: 0);
        boxes = [.. meridians.Select(longitude => domain with { MinX = longitude, MaxX = longitude })
            .Concat(parallels.Select(latitude => domain with { MinY = latitude, MaxY = latitude }))
            .SelectMany(BoxesOnPlane)
            .Select(box => box.Grow(BoxMargin))
            .Where(box => box.Meets(frame))
            .Select(box => view.PlaneToPixels(box))];
    }

    /// <summary>Those of a sheet. Null if it has no known place on the globe.</summary>
    public static WorldEdges? Of(MapView view)
    {
        if (view is { IsLonLat: true, Projection: null })
        {
            var middle = WebMercator.Longitude(view.OriginX + view.Width / 2 * view.UnitsPerPixel);
            var domain = new Rect(middle - 180, -WebMercator.LastLatitude, middle + 180, WebMercator.LastLatitude);
            return new WorldEdges(view, projection: null, domain);
        }

        var projection = (view.Projection ?? view.Crs) is { } system ? DrawnProjection.Find(system) : null;
        return projection is null ? null : new WorldEdges(view, projection, projection.Domain);
    }

    /// <summary>Those of a web map, in its ground units.</summary>
    public static WorldEdges Of(ZoomRange range)
    {
        var side = range.WorldSide();
        var view = new MapView
        {
            IsLonLat = true,
            OriginX = -WebMercator.WorldWidth / 2,
            OriginY = -WebMercator.WorldWidth / 2,
            UnitsPerPixel = WebMercator.WorldWidth / side,
            Width = side,
            Height = side,
        };
        var domain = new Rect(-180, -WebMercator.LastLatitude, 180, WebMercator.LastLatitude);
        return new WorldEdges(view, projection: null, domain);
    }

    public bool AreNear(Geometry geometry)
    {
        var bounds = Rect.Of(geometry);
        foreach (var box in boxes)
        {
            if (box.Meets(bounds))
                return true;
        }

        return false;
    }

    /// <summary>For each step of a path, whether it runs along an edge.</summary>
    public bool[] StepsAlong(Coordinate[] path)
    {
        var places = Array.ConvertAll(path, point => PlaceOf(point.X, point.Y));
        var isAlong = new bool[path.Length - 1];
        for (var i = 0; i < isAlong.Length; i++)
        {
            var (from, to) = (places[i], places[i + 1]);
            isAlong[i] = FollowsParallel(from, to) || (FollowsMeridian(from, to) && !SpansWorld(path, i, from, to));
        }

        return isAlong;
    }

    private static double ToleranceOf(double step) => Math.Clamp(OffsetPerStep * step, Rounding, MostOffset);

    private static double DegreesBetween(double longitude, double other) =>
        Math.Abs(Math.IEEERemainder(longitude - other, 360));

    private bool FollowsParallel(Place from, Place to)
    {
        if (from.IsPole && to.IsPole)
            return true;

        var tolerance = ToleranceOf(DegreesBetween(from.Longitude, to.Longitude));
        foreach (var parallel in parallels)
        {
            if (Math.Abs(from.Latitude - parallel) <= tolerance && Math.Abs(to.Latitude - parallel) <= tolerance)
                return true;
        }

        return false;
    }

    private bool FollowsMeridian(Place from, Place to)
    {
        var tolerance = ToleranceOf(Math.Abs(to.Latitude - from.Latitude));
        foreach (var meridian in meridians)
        {
            if (from.OffsetFrom(meridian) <= tolerance && to.OffsetFrom(meridian) <= tolerance)
                return true;
        }

        return false;
    }

    /// <summary>A step from the world's west edge to its east edge has both ends on one meridian too.</summary>
    private bool SpansWorld(Coordinate[] path, int step, Place from, Place to)
    {
        var halfway = new LineSegment(path[step], path[step + 1]).MidPoint;
        var end = from.IsPole ? to : from;
        return PlaceOf(halfway.X, halfway.Y).OffsetFrom(end.Longitude) > 90;
    }

    private Place PlaceOf(double x, double y)
    {
        var planeX = view.OriginX + x * view.UnitsPerPixel;
        var planeY = view.OriginY + y * view.UnitsPerPixel;
        if (projection is null)
            return new Place(WebMercator.Longitude(planeX), WebMercator.Latitude(planeY));
        var (longitude, latitude) = projection.ToDegrees(planeX, planeY);
        return new Place(longitude, latitude);
    }

    /// <param name="edge">A meridian or a parallel, as a box of degrees.</param>
    private IEnumerable<Rect> BoxesOnPlane(Rect edge)
    {
        if (projection is null)
        {
            yield return new Rect(
                WebMercator.X(edge.MinX), WebMercator.Y(edge.MinY), WebMercator.X(edge.MaxX), WebMercator.Y(edge.MaxY));
            yield break;
        }

        var count = (int)Math.Ceiling((edge.Width() + edge.Height()) / Stretch);
        var (across, up) = (edge.Width() / count, edge.Height() / count);
        for (var i = 0; i < count; i++)
        {
            var (west, south) = (edge.MinX + i * across, edge.MinY + i * up);
            var traced = projection.Traced([west, south, west + across, south + up]);
            yield return Formats.Reading.Sources.Shape.BoundsOf(traced);
        }
    }

    private readonly record struct Place(double Longitude, double Latitude)
    {
        public bool IsPole => Math.Abs(Latitude) >= PolarLatitude;

        /// <summary>Every meridian meets the pole.</summary>
        public double OffsetFrom(double meridian) => IsPole ? 0 : DegreesBetween(Longitude, meridian);
    }
}
