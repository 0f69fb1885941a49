using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Projection;

/// <summary>Settles which system a layer is in, and refuses coordinates that cannot be in it.</summary>
internal static class LayerSystem
{
    private const double Farthest = 1e12;

    // Files round a little past the poles, and some count longitude from 0 to 360.
    private const double LastLatitude = 90.01;
    private const double LastLongitude = 360.01;

    public static void Settle(SourceLayer layer, CoordinateSystem? given, ReadContext context)
    {
        if (context.Options.SwapXY)
            layer.Stretch(Swap);
        layer.Extent = layer.Bounds();
        var named = given ?? (layer.DeclaredSystem is { } declared ? CoordinateSystem.Parse(declared, layer.File) : null);
        if (named?.IsLonLat != false)
            StrayRows.Skip(layer, Within(LastLongitude, LastLatitude), "is not a longitude and a latitude");
        else
            StrayRows.Skip(layer, Within(Farthest, Farthest), "is too far out to be on any map");
        Refuse(layer, Farthest, Farthest, "is too far out to be on any map. Mend or remove that vertex.");

        var extent = layer.Extent;
        var (reachX, reachY) = extent.IsNull ? (0, 0) : (Math.Max(-extent.MinX, extent.MaxX), Math.Max(-extent.MinY, extent.MaxY));
        var fitsDegrees = reachX <= LastLongitude && reachY <= LastLatitude;
        var fitsSwapped = reachX <= LastLatitude && reachY <= 180;
        layer.System = named ?? (layer.MayBePlanar && !fitsDegrees ? CoordinateSystem.Planar : CoordinateSystem.Wgs84);
        if (named is null && layer.MayBePlanar && !extent.IsNull)
        {
            context.Notes.Add(
                $"{layer.File}: it names no coordinate system, so it is " +
                (fitsDegrees ? "taken as longitude and latitude." : "drawn as it is, in unknown units.") + " To name one, give --crs" +
                (!fitsDegrees && fitsSwapped ? "; if it holds latitude before longitude, give --swap-xy." : "."));
        }

        if (layer.System.IsLonLat)
        {
            Refuse(layer, LastLongitude, LastLatitude, fitsSwapped
                ? "has a latitude beyond 90°. Either this position is wrong, or latitude and longitude are swapped: " +
                    $"then {(context.Options.SwapXY ? "leave out" : "give")} --swap-xy. If these are not degrees, give --crs."
                : $"is not a longitude and a latitude{(named is null ? ", and the file names no other system" : "")}. " +
                    "Name its system with --crs, such as --crs EPSG:32632, or give --crs planar or --crs pixels to draw it as it is.");
        }
        else if (layer.System.IsKnown && fitsDegrees && reachX <= 180 && extent.Width + extent.Height > 0)
            context.Notes.Add(
                $"{layer.File}: it is in {layer.System.Title}, but its numbers look like degrees. If they are, give --crs EPSG:4326.");
    }

    private static Envelope Within(double mostX, double mostY) => new(-mostX, mostX, -mostY, mostY);

    private static void Swap(double[] path)
    {
        for (var i = 0; i < path.Length; i += 2)
            (path[i], path[i + 1]) = (path[i + 1], path[i]);
    }

    private static void Refuse(SourceLayer layer, double mostX, double mostY, string cause)
    {
        var isWithin = layer.Extent.IsNull || Within(mostX, mostY).Covers(layer.Extent);
        if (isWithin && !layer.MayHavePins)
            return;

        void Check(SourceFeature feature, double[] path)
        {
            for (var i = 0; i < path.Length; i += 2)
            {
                if (Math.Abs(path[i]) <= mostX && Math.Abs(path[i + 1]) <= mostY)
                    continue;
                var what = path == feature.Pin ? "the pin " : "";
                throw new InputException($"{layer.PlaceOf(feature)}: {what}({path[i]}, {path[i + 1]}) {cause}");
            }
        }

        foreach (var feature in layer.Features())
            feature.ForEachPath(Check);
    }
}
