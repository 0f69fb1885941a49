using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Zooms;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>
/// Takes from the features that stream by the keep-out areas of every zoom, as far as they meet some ground.
/// </summary>
internal sealed class KeepOutGatherer(ZoomStyles styles, Rect ground) : IFeatureFilter
{
    private readonly List<ZoomKeepOut> zones = [];

    /// <summary>Ordered by content, so that they depend on neither the rows' order nor the cells.</summary>
    public static async Task<List<ZoomKeepOut>> GatherAsync(WebWork work, Rect ground, CancellationToken cancellation)
    {
        var gatherer = new KeepOutGatherer(work.Zooms, ground);
        if (work.Features.Classes.Any(census => gatherer.WantsAny(census.Class)))
            await work.ReadAsync(gatherer, gatherer.Add, cancellation);
        return [.. gatherer.zones.OrderBy(zone => zone.Area).ThenBy(zone => (zone.From, zone.Until))];
    }

    public bool WantsAny(FeatureClass features) => features.Kind == FeatureKind.Area && styles.MayKeepOut(features);

    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds) => ground.Meets(bounds);

    private void Add(MapFeature feature)
    {
        var spans = feature.Kind == FeatureKind.Area ? styles.StylesOf(feature) : [];
        for (var i = 0; i < spans.Length; i++)
        {
            var style = spans[i].Feature.Style;
            var from = Math.Max(spans[i].From, ZoomRange.StepAt(style.KeepOutFrom));
            var until = i + 1 < spans.Length ? spans[i + 1].From : ZoomRange.Forever;
            if (style.MaxZoom is { } end)
                until = Math.Min(until, ZoomRange.StepAt(end));
            if (!style.KeepOut || from >= until)
                continue;

            foreach (var part in GeometryRepair.PartsOf(feature.Geometry).OfType<Polygon>())
                zones.Add(new ZoomKeepOut(part, from, until));
        }
    }
}
