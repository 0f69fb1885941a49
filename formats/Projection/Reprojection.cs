using MapLabel.Engine;
using MapLabel.Formats.Projection.Methods;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>Carries coordinates from one system to another, by way of WGS 84 where their datums differ.</summary>
internal sealed class Reprojection
{
    // Both are about a tenth of a millimetre.
    private const int DecimalsOfDegrees = 9;
    private const int DecimalsOfLengths = 4;

    private readonly CoordinateSystem from, to;
    private readonly ProjectionMethod source, target;
    private readonly bool shifts, isRough;

    private Reprojection(CoordinateSystem from, ProjectionMethod source, CoordinateSystem to, ProjectionMethod target, bool isRough)
    {
        (this.from, this.source, this.to, this.target, this.isRough) = (from, source, to, target, isRough);
        shifts = !from.Datum!.IsSameAs(to.Datum!);
    }

    /// <summary>Moves the layers into the target system, or refuses by name those that would be more than a metre off.</summary>
    public static void Unite(List<SourceLayer> layers, CoordinateSystem target, ReadContext context)
    {
        // Layers on one datum fit each other however well that datum is known, so a rough shift of them all does no harm.
        var datum = layers[0].System.Datum;
        var shareDatum = datum is not null && layers.TrueForAll(layer => layer.System.Datum?.IsSameAs(datum) == true);
        var decimals = target.IsLonLat ? DecimalsOfDegrees : DecimalsOfLengths;
        foreach (var layer in layers.Where(layer => layer.System != target))
        {
            var reprojection = Between(layer.System, target, shareDatum, out var obstacle) ?? throw Refusal(layer.File, obstacle);
            layer.Reshape(feature => feature.ForEachPath((_, path) =>
            {
                if (!reprojection.ApplyRounded(path, decimals))
                    throw Refusal(layer.PlaceOf(feature), "it lies beyond the area in which they can be converted");
            }));
            if (layer.Frame is { } frame && !reprojection.ApplyRounded(frame, decimals))
                layer.Frame = null;

            var isRough = reprojection.shifts && !layer.System.Datum!.IsExact;
            context.Notes.Add($"{layer.File}: converted from {layer.System.Title} to {target.Title}" +
                (isRough ? ". Without a grid for that datum, the map as a whole may lie some metres off." : "."));

            InputException Refusal(string place, string cause) => new(
                $"{place}: {layer.System.Title} cannot be brought together with {target.Title}, since {cause}. " +
                "Convert the layers to one system first (with ogr2ogr -t_srs, say), or give --crs if they are in one already.");
        }
    }

    /// <summary>Null, with the reason, if the conversion cannot be done to a metre.</summary>
    public static Reprojection? Between(CoordinateSystem from, CoordinateSystem to, bool mayBeRough, out string obstacle)
    {
        var (source, target) = (MethodOf(from), MethodOf(to));
        var rough = Array.Find([from.Datum, to.Datum], datum => datum?.IsExact == false);
        obstacle = from.Datum is null || to.Datum is null ? "one of them has no known place on the Earth"
            : source is null || target is null ? $"the projection of {(source is null ? from : to).Title} is not supported"
            : rough is not null && !mayBeRough && !from.Datum.IsSameAs(to.Datum)
                ? $"no shift of the datum {rough.Name} is known that is good to a metre"
            : "";
        return obstacle.Length > 0 ? null : new(from, source!, to, target!, mayBeRough);
    }

    /// <summary>Converts a path in place. False if a vertex has no place in the other system.</summary>
    public bool Apply(double[] path)
    {
        for (var i = 0; i < path.Length; i += 2)
        {
            var (longitude, latitude) = from.Definition?.ToDegrees(source, path[i], path[i + 1]) ?? (path[i], path[i + 1]);
            if (shifts)
            {
                if (from.Datum!.ToWgs84(longitude, latitude) is { } global
                    && to.Datum!.FromWgs84(global.Longitude, global.Latitude) is { } local)
                    (longitude, latitude) = local;
                else if (!isRough)
                    return false;
            }
            (path[i], path[i + 1]) = to.IsLonLat ? (longitude, latitude) : to.Definition!.FromDegrees(target, longitude, latitude);
            if (!(Math.Abs(path[i]) < (to.IsLonLat ? 400 : 1e10) && Math.Abs(path[i + 1]) < (to.IsLonLat ? 91 : 1e10)))
                return false;
        }
        return true;
    }

    private static ProjectionMethod? MethodOf(CoordinateSystem system) =>
        system.Definition is { } definition ? definition.Method(system.Datum?.Ellipsoid ?? Ellipsoid.Wgs84)
        : system.IsLonLat ? new Unprojected()
        : null;

    /// <summary>Without the last digits, in which operating systems differ.</summary>
    private bool ApplyRounded(double[] path, int decimals)
    {
        if (!Apply(path))
            return false;

        for (var i = 0; i < path.Length; i++)
            path[i] = Math.Round(path[i], decimals);
        return true;
    }
}
