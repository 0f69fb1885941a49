using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Tiles;

/// <summary>Takes from the features that stream by the symbols and barriers that some slots can come near.</summary>
internal sealed class ObstacleGatherer : IFeatureFilter
{
    /// <summary>Shorter segments are joined. Barriers only shape costs, so they need not be exact.</summary>
    private const double ShortestBarrier = 3;

    /// <summary>Longer segments are cut, so that each fills few cells of an index.</summary>
    private const double LongestBarrier = 96;

    /// <summary>Stacks are thinned whenever there are so many barriers, or twice as many as were left the last time.</summary>
    private const int FirstThinning = 1 << 17;

    private readonly List<Symbol> symbols = Spares<List<Symbol>>.Take();
    private readonly List<BarrierSegment> barriers = Spares<List<BarrierSegment>>.Take();
    private readonly List<KeepOut> keepOuts = [];
    private readonly MapFrame map;
    private readonly Rect frame;
    private readonly Objective objective;
    private readonly StyleResolver styles;
    private readonly RectIndex views;
    private int nextThinning = FirstThinning;

    public ObstacleGatherer(MapFrame map, Objective objective, StyleResolver styles, IEnumerable<Slot> slots)
    {
        this.styles = styles;
        this.map = map;
        this.objective = objective;
        frame = map.Bounds();
        // A stack of barriers is gathered whole, so that all blocks keep the same ones of it.
        views = new RectIndex([.. slots.Select(slot => Surroundings.ViewOf(slot).Grow(BarrierStacks.Side))]);
    }

    /// <summary>The slots' px for each of the features'. Only barriers are scaled.</summary>
    public double Scale { get; init; } = 1;

    public Predicate<FeatureClass>? Admits { get; set; }

    public bool WantsAny(FeatureClass features) => Admits?.Invoke(features) ?? true;

    /// <summary>Most of a map is buildings and fields without names, which stand in no label's way unless a style says so.</summary>
    public bool WantsUnnamed(FeatureClass features) => features.Kind != FeatureKind.Area || styles.MayMakeBarrier(features);

    public bool Wants(FeatureKind kind, in Rect bounds)
    {
        var scaled = new Rect(bounds.MinX * Scale, bounds.MinY * Scale, bounds.MaxX * Scale, bounds.MaxY * Scale);
        return views.Meets(kind == FeatureKind.Point ? scaled.Grow(LabelStyle.LargestSymbolRadius) : scaled);
    }

    public void Add(MapFeature feature)
    {
        if (!WantsAny(FeatureClass.Of(feature)))
            return;

        var styled = styles.Apply(feature);
        if (styled.Kind == FeatureKind.Area && styled.Style.KeepsOutAt(map.Zoom))
            AddKeepOuts(styled.Geometry);
        if (!styled.Style.IsShownAt(map.Zoom))
            return;

        if (styled.Kind == FeatureKind.Point)
            PointSymbols.Find(styled, map, objective, symbols.Add);
        else if (objective != Objective.MostLabels || styled.Style.ObstacleWeight is not null || styled.Elevation is not null)
            AddBarriers(styled);

        if (barriers.Count < nextThinning)
            return;
        BarrierStacks.Thin(barriers);
        nextThinning = Math.Max(FirstThinning, 2 * barriers.Count);
    }

    public void Add(CellSymbols known) => known.AddWithin(views, symbols);

    /// <param name="reserved">What the sheet itself keeps labels out of.</param>
    public Obstacles Finish(IEnumerable<KeepOut> reserved)
    {
        BarrierStacks.Thin(barriers);
        return new(symbols, barriers, [.. keepOuts.OrderBy(zone => zone.Area), .. reserved]);
    }

    private void AddKeepOuts(Geometry area)
    {
        var scaled = Scale == 1 ? area : AffineTransformation.ScaleInstance(Scale, Scale).Transform(area);
        keepOuts.AddRange(GeometryRepair.PartsOf(scaled).OfType<Polygon>().Select(part => new KeepOut(part, HidesPoints: false)));
    }

    private void AddBarriers(MapFeature feature)
    {
        var named = !Names.IsBlank(feature.Text);
        var areaWeight = named ? LabelStyle.AreaObstacleWeight : 0;
        var weight = feature.Style.ObstacleWeight ?? (feature.Kind == FeatureKind.Line ? LabelStyle.LineObstacleWeight : areaWeight);
        if (objective == Objective.MostLabels)
            weight = feature.Style.ObstacleWeight ?? 0;
        var isStreet = feature is { Kind: FeatureKind.Line, Class: "highway" } && (named || weight >= LabelStyle.LineObstacleWeight);
        if (weight == 0 && !feature.Style.Divides && !isStreet && feature.Elevation is null)
            return;

        var name = named ? ContentHash.OfName(Names.AsSet(feature)) : 0;
        var like = new BarrierSegment(0, 0, 0, 0, (float)weight, feature.Style.Divides, name)
        {
            IsStreet = isStreet,
            Elevation = (float?)feature.Elevation,
        };
        for (var i = 0; i < feature.Geometry.NumGeometries; i++)
        {
            var part = feature.Geometry.GetGeometryN(i);
            if (part is not Polygon polygon)
            {
                AddLine((LineString)part, like);
                continue;
            }

            AddLine(polygon.Shell, like);
            foreach (var hole in polygon.Holes)
                AddLine(hole, like);
        }
    }

    private void AddLine(LineString line, in BarrierSegment like)
    {
        var spots = SpotSequence.SpotsOf(line);
        var from = 0;
        for (var to = 1; to < spots.Length; to++)
        {
            var length = Scale * Plane.Length(spots[to].X - spots[from].X, spots[to].Y - spots[from].Y);
            if (length < ShortestBarrier && to + 1 < spots.Length)
                continue;

            AddSegment((Scale * spots[from].X, Scale * spots[from].Y), (Scale * spots[to].X, Scale * spots[to].Y), length, like);
            from = to;
        }
    }

    private void AddSegment((double X, double Y) a, (double X, double Y) b, double length, in BarrierSegment like)
    {
        if (!views.Meets(Rect.Between(a.X, a.Y, b.X, b.Y)) || !frame.Clips(a.X, a.Y, b.X, b.Y, out var from, out var to))
            return;

        // A vertex that is very far away leaves the shares with few digits, so the length is bounded as well.
        var lengthInFrame = Math.Min((to - from) * length, frame.Width() + frame.Height());
        var pieces = (int)(lengthInFrame / LongestBarrier) + 1;
        var (runX, runY) = (b.X - a.X, b.Y - a.Y);
        for (var i = 0; i < pieces; i++)
        {
            var start = from + (to - from) * i / pieces;
            var end = from + (to - from) * (i + 1) / pieces;
            var piece = like with { X0 = a.X + start * runX, Y0 = a.Y + start * runY, X1 = a.X + end * runX, Y1 = a.Y + end * runY };
            if (pieces == 1 || views.Meets(piece.Bounds()))
                barriers.Add(piece);
        }
    }
}
