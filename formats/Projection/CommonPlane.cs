using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>
/// The plane that a map is drawn on, and the system that its labels come back in.
/// </summary>
/// <param name="Drawn">WGS 84 stands for Web Mercator.</param>
/// <param name="Chosen">Null unless the user chose it.</param>
internal sealed record MapPlane(CoordinateSystem Drawn, CoordinateSystem Output, DrawnProjection? Chosen);

/// <summary>
/// Brings all layers onto one plane: the chosen one, or Web Mercator if any is in degrees, or else the first layer's own system.
/// </summary>
internal static class CommonPlane
{
    /// <summary>Adds the steps that project the layers.</summary>
    public static MapPlane Project(List<SourceLayer> layers, ReadContext context)
    {
        var given = context.Options.Crs is { } crs ? CoordinateSystem.Parse(crs, "--crs") : null;
        foreach (var layer in layers)
            LayerSystem.Settle(layer, given, context);

        var filled = layers.FindAll(layer => !layer.Extent.IsNull);
        var first = filled.Count > 0 ? filled[0] : layers[0];
        if (context.Options.Zooms is not null && filled.Find(layer => layer.System.Datum is null) is { } adrift)
        {
            throw new InputException(
                $"{adrift.File}: a web map needs data with a place on the globe, and this is in {adrift.System.Title}. " +
                "Name its system with --crs, or give one zoom for a sheet.");
        }

        var hasDegrees = context.Options.Zooms is not null || filled.Exists(layer => layer.System.IsLonLat);
        if (context.Options.Projection is { } name && DrawnProjection.Of(name) is var chosen && !(chosen.IsWebMercator && hasDegrees))
        {
            if (context.Options.Zooms is not null)
                throw new InputException("--projection: a web map is always in Web Mercator. Give one zoom for a sheet.");
            if (hasDegrees && !GivenFrame.IsProjected(context.Options))
                CheckDegrees(context.Options.Bbox);
            ChosenPlane.Project(filled, chosen, context);
            return new MapPlane(chosen.System, hasDegrees ? CoordinateSystem.Wgs84 : chosen.System, chosen);
        }

        var target = hasDegrees ? CoordinateSystem.Wgs84 : first.System;
        if (filled.Exists(layer => layer.System != target))
            Reprojection.Unite(filled, target, context);
        if (target.IsLonLat)
            ToWebMercator(layers, context);
        return new MapPlane(target, target, Chosen: null);
    }

    private static void CheckDegrees(IReadOnlyList<double>? frame)
    {
        if (frame is not null
            && !(Math.Abs(frame[0]) <= 360 && Math.Abs(frame[2]) <= 360 && Math.Abs(frame[1]) <= 90 && Math.Abs(frame[3]) <= 90))
            throw new InputException("The frame (--bbox, or the file's own) must be in degrees of longitude and latitude, as the map is.");
    }

    private static void ToWebMercator(List<SourceLayer> layers, ReadContext context)
    {
        var frame = GivenFrame.InDegrees(context.Options) ?? layers.Find(layer => layer.Frame is not null)?.Frame;
        CheckDegrees(frame);

        Antimeridian.Arrange(layers, frame);
        foreach (var layer in layers)
        {
            layer.Stretch(ToWebMercator);

            // OpenStreetMap's places are good to a centimetre, so they lose nothing on the grid that stores them most tightly.
            if (layer.IsTagged)
                layer.Stretch(ShapeCodec.Binary.Snap);
        }
    }

    private static void ToWebMercator(double[] path)
    {
        for (var i = 0; i < path.Length; i += 2)
            (path[i], path[i + 1]) = (WebMercator.X(path[i]), WebMercator.RoundedY(path[i + 1]));
    }
}
