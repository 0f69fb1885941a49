using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets;

/// <summary>
/// Labels that somebody has placed: points at their centres, or footprints. They are found by <c>feature_id</c>, else by text.
/// </summary>
internal sealed class ReferenceLabels
{
    private const double FarthestNamesake = 100;

    private readonly ILookup<string?, Envelope> byId;
    private readonly ILookup<string?, Envelope> byText;

    public ReferenceLabels(string path, LoadedMap map, LoadOptions options, CancellationToken cancellation)
    {
        var file = MapLoader.Load([InputFile.FromPath(path)], new LoadOptions { Zoom = options.Zoom, TextIsOptional = true }, cancellation);
        if (file.View.Crs != map.View.Crs)
            throw new InputException($"{path}: the labels are in {file.View.Crs ?? "no known system"}, but the map is in {map.View.Crs}.");
        Coordinate InMap(double x, double y)
        {
            var (east, north) = file.View.ToOutput(x, y);
            var (across, up) = map.View.ToPixels(east, north);
            return new Coordinate(across, up);
        }
        Envelope BoxOf(MapFeature label) =>
            new(InMap(label.Geometry.EnvelopeInternal.MinX, label.Geometry.EnvelopeInternal.MinY),
                InMap(label.Geometry.EnvelopeInternal.MaxX, label.Geometry.EnvelopeInternal.MaxY));
        static string? Field(MapFeature label, string name) => TextTemplate.TextOf(label.Fields.GetValueOrDefault(name));

        byId = file.Scene.Features.ToLookup(label => Field(label, "feature_id"), BoxOf);
        byText = file.Scene.Features.ToLookup(label => Field(label, "text") ?? label.Text, BoxOf);
    }

    /// <summary>In the whole map's pixels.</summary>
    public Envelope? Of(MapFeature landmark)
    {
        var extent = landmark.Geometry.EnvelopeInternal;
        return byId[landmark.Id].MinBy(extent.Distance)
            ?? byText[landmark.Text].Where(box => extent.Distance(box) <= FarthestNamesake).MinBy(extent.Distance);
    }
}
