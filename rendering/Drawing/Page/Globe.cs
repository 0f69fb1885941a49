using MapLabel.Formats.Projection;
using MapLabel.Rendering.Drawing.BaseMap;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>The outline and the graticule of a projection that shows the whole world.</summary>
internal static class Globe
{
    private const int DegreesBetweenLines = 30;

    private static readonly Paint Graticule = Paint.Line(Color.White.Faded(0.55), 0.6);
    private static readonly Paint Rim = Paint.Line(Palette.Shore, 0.8);

    /// <summary>Goes under the map. Empty for any other projection.</summary>
    public static List<PaintLayer> Under(MapView view, Color ground, Overlay overlay)
    {
        if (view.Outline() is not { } outline)
            return [];

        var plane = DrawnProjection.Of(view.Projection!);
        var (west, south, east, north) = plane.Domain;
        List<double[]> lines = [];
        for (var longitude = DegreesBetweenLines * Math.Ceiling(west / DegreesBetweenLines); longitude <= east;
            longitude += DegreesBetweenLines)
            lines.Add(plane.Traced([longitude, south, longitude, north]));
        for (var latitude = south + DegreesBetweenLines; latitude < north; latitude += DegreesBetweenLines)
            lines.Add(plane.Traced([west, latitude, east, latitude]));
        lines.ForEach(line => view.PlaneToPixels(line));

        return
        [
            new(new Paint(ground), [overlay.ShapeOf([outline], closed: true)], []),
            new(Graticule, [overlay.ShapeOf([.. lines], closed: false)], []),
        ];
    }

    /// <summary>Goes over the map, since land that reaches the world's edge has no outline of its own there.</summary>
    public static List<PaintLayer> Over(MapView view, Overlay overlay) =>
        view.Outline() is { } outline ? [new(Rim, [overlay.ShapeOf([outline], closed: true)], [])] : [];
}
