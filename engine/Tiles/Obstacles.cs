using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tiles;

/// <summary>A scene's symbols and barriers, from which each work area takes those that its labels can come near.</summary>
internal sealed class Obstacles
{
    private const double LineWeight = LabelStyle.LineObstacleWeight;
    private const double NamedAreaWeight = LabelStyle.AreaObstacleWeight;

    /// <summary>Shorter segments are joined. Barriers only shape costs, so they need not be exact.</summary>
    private const double ShortestBarrier = 3;

    /// <summary>Longer segments are cut, so that each fills few cells of an index.</summary>
    private const double LongestBarrier = 96;

    private readonly List<Symbol> symbols = [];
    private readonly List<BarrierSegment> barriers = [];
    private readonly RectIndex symbolIndex;
    private readonly RectIndex barrierIndex;
    private readonly Rect frame;

    public Obstacles(Scene scene, Objective objective)
    {
        frame = new(0, 0, scene.Width, scene.Height);
        foreach (var feature in scene.Features)
        {
            if (!feature.Style.IsShownAt(scene.Zoom))
                continue;
            if (feature.Kind == FeatureKind.Point)
                AddSymbols(feature);
            else if (objective != Objective.MostLabels || feature.Style.ObstacleWeight is not null)
                AddBarriers(feature);
        }

        symbolIndex = new([.. symbols.Select(symbol => symbol.Bounds())]);
        barrierIndex = new([.. barriers.Select(barrier => barrier.Bounds())]);
    }

    public (Symbol[] Symbols, BarrierSegment[] Barriers) Near(IEnumerable<Slot> slots)
    {
        var area = Rect.Empty;
        foreach (var slot in slots)
            area = area.Union(Surroundings.ViewOf(slot));

        List<int> found = [];
        symbolIndex.Find(area, found);
        Symbol[] nearSymbols = [.. found.Select(i => symbols[i])];
        barrierIndex.Find(area, found);
        BarrierSegment[] nearBarriers = [.. found.Select(i => barriers[i])];
        Array.Sort(nearSymbols, (a, b) => a.X != b.X ? a.X.CompareTo(b.X) : (a.Y, a.Radius, a.Named).CompareTo((b.Y, b.Radius, b.Named)));
        Array.Sort(nearBarriers, (a, b) => a.X0 != b.X0
            ? a.X0.CompareTo(b.X0)
            : (a.Y0, a.X1, a.Y1, a.Weight, a.Divides, a.Name).CompareTo((b.Y0, b.X1, b.Y1, b.Weight, b.Divides, b.Name)));
        return (nearSymbols, nearBarriers);
    }

    private void AddSymbols(MapFeature feature)
    {
        // A label that is centred on its spot has no symbol for another to be mistaken for.
        var style = feature.Style;
        var isCentred = style.SymbolRadius == 0 && (style.Distance == 0 || style.Positions is [Styles.Position.C, ..]);
        var named = !Names.IsBlank(feature.Text) && !isCentred;
        var inSight = frame.Grow(style.SymbolRadius);
        for (var i = 0; i < feature.Geometry.NumGeometries && (named || style.SymbolRadius > 0); i++)
        {
            if (feature.Geometry.GetGeometryN(i) is Point { IsEmpty: false } point && inSight.Contains(point.X, point.Y))
                symbols.Add(new(point.X, point.Y, style.SymbolRadius, named));
        }
    }

    private void AddBarriers(MapFeature feature)
    {
        var named = !Names.IsBlank(feature.Text);
        var weight = feature.Style.ObstacleWeight ?? (feature.Kind == FeatureKind.Line ? LineWeight : named ? NamedAreaWeight : 0);
        if (weight == 0 && !feature.Style.Divides)
            return;

        var nameHash = named ? ContentHash.OfName(SlotMaker.TextOf(feature)) : 0;
        var barrier = new BarrierSegment(0, 0, 0, 0, (float)weight, feature.Style.Divides, nameHash);
        for (var i = 0; i < feature.Geometry.NumGeometries; i++)
        {
            var part = feature.Geometry.GetGeometryN(i);
            foreach (var line in part is Polygon polygon ? [polygon.ExteriorRing, .. polygon.InteriorRings] : new[] { (LineString)part })
            {
                var spots = Polyline.Spots(line.CoordinateSequence);
                for (int from = 0, to = 1; to < spots.Length; to++)
                {
                    if (to + 1 < spots.Length && Plane.Length(spots[to].X - spots[from].X, spots[to].Y - spots[from].Y) < ShortestBarrier)
                        continue;
                    AddSegment(spots[from], spots[to], barrier);
                    from = to;
                }
            }
        }
    }

    private void AddSegment((double X, double Y) a, (double X, double Y) b, BarrierSegment like)
    {
        if (!frame.Clips(a.X, a.Y, b.X, b.Y, out var from, out var to))
            return;
        var (dx, dy) = (b.X - a.X, b.Y - a.Y);
        var pieces = (int)(Math.Min((to - from) * Plane.Length(dx, dy), frame.Width() + frame.Height()) / LongestBarrier) + 1;
        for (var i = 0; i < pieces; i++)
        {
            double s = from + (to - from) * i / pieces, t = from + (to - from) * (i + 1) / pieces;
            var (x0, y0) = ((float)(a.X + s * dx), (float)(a.Y + s * dy));
            var (x1, y1) = ((float)(a.X + t * dx), (float)(a.Y + t * dy));
            barriers.Add(like with { X0 = x0, Y0 = y0, X1 = x1, Y1 = y1 });
        }
    }
}
