using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Projection;

/// <summary>Converts between web zoom, 1:N and the plane's units per pixel, at one spot on the map.</summary>
internal sealed class ScaleRuler
{
    private const double MetresPerPixel = 0.0254 / 96;

    /// <summary>A map with its centre beyond this latitude is one of the pole, whatever its projection.</summary>
    private const double PolarLatitude = 84;

    /// <summary>Operating systems differ in the last digit of a cosine, which would reach every pixel.</summary>
    private const int ShrinkageDecimals = 12;

    private readonly CoordinateSystem system;
    private readonly double shrinkage;
    private readonly double metresPerUnit;

    public ScaleRuler(CoordinateSystem system, Coordinate centre)
    {
        this.system = system;
        var latitude = IsWebMercator ? WebMercator.Latitude(centre.Y) : LatitudeOfZoom(centre);
        shrinkage = Math.Round(WebMercator.Shrinkage(latitude), ShrinkageDecimals);
        metresPerUnit = IsWebMercator ? shrinkage : system.MetresPerUnit;
    }

    public bool HasUnits => system.IsKnown;

    private bool IsWebMercator => system.IsLonLat || system.Name == "EPSG:3857";

    public double FromZoom(double zoom, ReadContext? context = null) =>
        IsWebMercator ? WebMercator.UnitsPerPixel(zoom) : FromMetres(WebMercator.UnitsPerPixel(zoom) * shrinkage, context);

    public double FromScale(double scale, ReadContext? context = null) => FromMetres(scale * MetresPerPixel, context);

    public double ScaleOf(double unitsPerPixel) => Math.Round(unitsPerPixel * metresPerUnit / MetresPerPixel, 3);

    public double ZoomOf(double unitsPerPixel, double? scale = null) =>
        Math.Round(WebMercator.Zoom((scale * MetresPerPixel ?? unitsPerPixel * metresPerUnit) / shrinkage), 3);

    /// <summary>Round scales in units per pixel, from the finest to the coarsest: half zoom levels on the web's plane, else 1:N.</summary>
    public IEnumerable<double> Steps()
    {
        if (IsWebMercator)
            return Enumerable.Range(0, 39).Select(half => FromZoom(19 - half / 2.0));
        var round = Enumerable.Range(-9, 23)
            .SelectMany(power => new[] { 1, 1.5, 2, 2.5, 3.5, 5, 7.5 }.Select(step => step * Math.Pow(10, power)));
        return HasUnits ? round.Where(scale => scale >= 200).Select(scale => FromScale(scale)) : round;
    }

    /// <summary>
    /// A map has the zoom at which a web map shows its centre at the same scale. No web map shows a pole, so a polar
    /// map is compared at the equator, as a map of the world is.
    /// </summary>
    private double LatitudeOfZoom(Coordinate centre)
    {
        var latitude = system.LatitudeAt(centre.X, centre.Y) ?? 0;
        var isPolar = system.Definition?.IsPolar == true || Math.Abs(latitude) > PolarLatitude;
        return isPolar ? 0 : latitude;
    }

    private double FromMetres(double metres, ReadContext? context)
    {
        if (!HasUnits)
            context?.Notes.Add("The map's units are unknown, so --zoom and --scale take them as metres. To name the system, give --crs.");
        return metres / metresPerUnit;
    }
}
