using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Relations;

/// <summary>Takes from the features that stream by those that some slots' relations speak of.</summary>
internal sealed class RelatedGatherer : IFeatureFilter
{
    private readonly List<Share> shares = [];
    private readonly StyleResolver styles;
    private readonly double scale;

    /// <param name="scale">The slots' px for each of the features'.</param>
    public RelatedGatherer(IFeatureStore map, StyleResolver styles, IEnumerable<Slot> slots, double scale = 1)
    {
        this.styles = styles;
        this.scale = scale;
        var classes = map.Classes.Select(census => census.Class);
        var lands = map.Classes.Where(census => Waters.IsLand(census.Class)).ToList();
        foreach (var ground in Neighbourhood.Of(slots))
        {
            var selection = Selection.Of(ground.Others);
            var share = new Share(ground, selection, IsRestSea: selection.HasSea && Waters.IsRestSea(classes))
            {
                HaveCoasts = !selection.HasSea && lands.Sum(census => census.Named) > 1
                    && lands.Exists(census => selection.Covers(census.Class, styles.View)),
            };
            if (classes.Any(features => Wants(share, features)))
                shares.Add(share);
        }
    }

    /// <summary>Whether the map has nothing that the relations speak of, so that it need not be read.</summary>
    public bool IsIdle => shares.Count == 0;

    /// <summary>The part of some gathered features that fewer slots can come near, ordered by content.</summary>
    public static RelatedFeatures[] Near(IReadOnlyList<RelatedFeatures> gathered, IEnumerable<Slot> slots)
    {
        if (gathered.Count == 0)
            return [];

        List<RelatedFeatures> near = [];
        foreach (var ground in Neighbourhood.Of(slots))
        {
            if (gathered.FirstOrDefault(features => features.Others == ground.Others) is not { } all)
                continue;
            var shapes = all.Shapes.SelectMany(shape => Within(ground, shape));
            near.Add(all with { Shapes = [.. shapes.OrderBy(shape => shape.Geometry).ThenBy(shape => shape.Name)] });
        }

        return [.. near];
    }

    public bool WantsAny(FeatureClass features) => shares.Exists(share => Wants(share, features));

    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds)
    {
        var scaled = new Rect(bounds.MinX * scale, bounds.MinY * scale, bounds.MaxX * scale, bounds.MaxY * scale);
        return shares.Exists(share => share.Ground.Meets(scaled));
    }

    public void Add(MapFeature feature)
    {
        foreach (var share in shares)
        {
            var isHeld = share.Selection.Holds(feature, styles.View);
            if (!isHeld && !(share.NeedsLands && Waters.IsLand(FeatureClass.Of(feature))))
                continue;

            var styled = styles.Apply(feature);
            var name = isHeld && !Names.IsBlank(styled.Text) ? ContentHash.OfName(Names.AsSet(styled)) : 0;
            var geometry = scale == 1
                ? feature.Geometry
                : AffineTransformation.ScaleInstance(scale, scale).Transform(feature.Geometry);
            foreach (var part in GeometryRepair.PartsOf(geometry).Where(part => !part.IsEmpty))
                share.Shapes.AddRange(Within(share.Ground, new RelatedShape(part, name, IsLand: !isHeld)));
        }
    }

    public RelatedFeatures[] Finish() => [.. shares.Select(share => share.Features())];

    /// <summary>A coast may have a million vertices, of which a tile needs a few.</summary>
    private static IEnumerable<RelatedShape> Within(Neighbourhood ground, RelatedShape shape)
    {
        var bounds = Rect.Of(shape.Geometry);
        if (!ground.Meets(bounds))
            return [];
        if (ground.Bounds.Contains(bounds))
            return [shape];

        IEnumerable<Geometry?> parts = shape.Geometry is Polygon polygon
            ? [PolygonClipper.Clip(polygon, ground.Bounds)]
            : Polyline.PartsOf(shape.Geometry).SelectMany(line => line.Clip(ground.Bounds))
                .Where(run => run.Length > 0)
                .Select(run => run.ToLineString());
        return parts.OfType<Geometry>().Select(part => shape with { Geometry = part });
    }

    private bool Wants(Share share, FeatureClass features) =>
        share.Selection.Covers(features, styles.View) || (share.NeedsLands && Waters.IsLand(features));

    private sealed record Share(Neighbourhood Ground, Selection Selection, bool IsRestSea)
    {
        public List<RelatedShape> Shapes { get; } = [];

        public bool HaveCoasts { get; init; }

        public bool NeedsLands => IsRestSea || HaveCoasts;

        public RelatedFeatures Features() => new(Ground.Others, IsRestSea, Shapes) { HaveCoasts = HaveCoasts };
    }
}
