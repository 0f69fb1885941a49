using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Presents a slot at some step as a sheet's slot, so that it gets a sheet's candidates. Geometry and barriers stay in the px of the
/// level's first step, and the text is made smaller instead.
/// </summary>
internal sealed class LevelView(ZoomTile tile, FontLibrary fonts)
{
    /// <summary>In px. Geometry is simplified to this, if it has more than a few vertices.</summary>
    private const double Tolerance = 0.15;
    private const int FewVertices = 12;
    private const int FewestInRing = 4;

    /// <summary>Shared by all tiles, most of which have only a few labels in each style.</summary>
    private static readonly ConditionalWeakTable<LabelStyle, ConcurrentDictionary<Sizing, LabelStyle>> Sized = [];

    /// <summary>Pixels of the level for each ground unit.</summary>
    public double Scale { get; } = tile.Range.ScaleOfLevel(tile.Level);

    public bool IsLast(int step) => step == ZoomRange.StartOf(tile.Range.Last);

    /// <summary>The slot in one of its looks, as large as it is on screen.</summary>
    public Slot InLook(Slot slot, int look) => Measured(slot, slot.Looks[look].Style, slot.Looks[look]);

    public Slot At(TileLabel label, int look, int step) => At(label.InLevel ??= InLevel(label.Slot), look, step);

    /// <param name="slot">In the level's px.</param>
    public Slot At(Slot slot, int look, int step)
    {
        var sized = Measured(slot, StyleAt(slot.Looks[look].Style, slot.Kind, step), slot.Looks[look]);
        sized.Reach = Reaches.Of(sized);
        return sized;
    }

    /// <summary>An earlier label is left out, since it is not sought among the candidates.</summary>
    public static Slot InLevel(Slot slot, double scale) =>
        slot with { Geometry = Scaled(slot.Geometry, scale), X = slot.X * scale, Y = slot.Y * scale, Earlier = null };

    public Slot InLevel(Slot slot) => InLevel(slot, Scale);

    public Rect InGroundUnits(in Rect pixels) =>
        new(pixels.MinX / Scale, pixels.MinY / Scale, pixels.MaxX / Scale, pixels.MaxY / Scale);

    /// <summary>How much larger a candidate is on screen. A point's are the same at every step.</summary>
    public static double GrowthOf(FeatureKind kind, int step) => kind == FeatureKind.Point ? 1 : ZoomRange.GrowthAt(step);

    /// <summary>A shown label as it stands at a step, or as it will when it first comes.</summary>
    public StandingLabel Standing(TileLabel label, int step)
    {
        var (from, _, pose) = label.Ranges.Find(active => active.Until > step) ?? label.Ranges[^1];
        var parts = pose.Placed(pose.Room.Parts, tile.Range.ScaleAt(Math.Max(from, step)), Scale);
        return new StandingLabel(label.Slot, Footprint.Of(parts));
    }

    /// <summary>On a readable map a name waits until its line is long enough. Null leaves it to the objective.</summary>
    public double? OverrunOf(LabelStyle style, int step) =>
        style.Overrun ?? (IsLast(step) || tile.Area.Options.Objective != Objective.Readable ? null : 0);

    public List<TextForm> FormsOf(Slot slot) => new TextForms(slot, fonts.For(slot.Style)).All();

    private Slot Measured(Slot slot, LabelStyle style, ZoomLook look)
    {
        if (look.Set is { } set)
        {
            var em = style.FontSize;
            return slot with { Style = style, Width = set.Width * em, Height = set.Height * em };
        }

        // A look whose own text cannot be set keeps the slot's.
        var text = look.Text!;
        var size = TextForms.SizeOf(text, slot.Kind, style, fonts.For(style));
        var (width, height) = size
            ?? TextForms.SizeOf(slot.Text, slot.Kind, style, fonts.For(style))
            ?? (slot.Width, slot.Height);
        return slot with { Style = style, Text = size is null ? slot.Text : text, Width = width, Height = height, FixedSize = false };
    }

    private static Geometry Scaled(Geometry geometry, double scale)
    {
        var factory = GeometryRepair.Factory;
        var tolerance = geometry.NumPoints > FewVertices ? Tolerance / scale : 0;
        SpotSequence PathOf(Geometry path) => Scaled((LineString)path, scale, tolerance);
        LinearRing RingOf(LineString ring) => factory.CreateLinearRing(PathOf(ring));

        return geometry switch
        {
            Point point => factory.CreatePoint(new Coordinate(point.X * scale, point.Y * scale)),
            LineString => factory.CreateLineString(PathOf(geometry)),
            Polygon area => factory.CreatePolygon(RingOf(area.Shell), Array.ConvertAll(area.Holes, RingOf)),
            _ => factory.CreateMultiLineString(
                [.. GeometryRepair.PartsOf(geometry).Select(part => factory.CreateLineString(PathOf(part)))]),
        };
    }

    /// <summary>A ring that would collapse keeps its vertices.</summary>
    private static SpotSequence Scaled(LineString path, double scale, double tolerance)
    {
        var spots = SpotSequence.SpotsOf(path);
        var simple = tolerance > 0 ? DouglasPeucker.Simplify(spots, tolerance) : spots;
        if (path is LinearRing && simple.Length < FewestInRing)
            simple = spots;

        return new SpotSequence(Array.ConvertAll(simple, spot => (spot.X * scale, spot.Y * scale)));
    }

    private LabelStyle StyleAt(LabelStyle style, FeatureKind kind, int step)
    {
        var sizing = new Sizing(GrowthOf(kind, step), kind, IsLast(step), tile.Area.Options.Objective);
        var known = Sized.GetValue(style, _ => new(concurrencyLevel: 1, capacity: 3));
        return known.TryGetValue(sizing, out var sized) ? sized : known.GetOrAdd(sizing, SizedAt(style, kind, step));
    }

    private LabelStyle SizedAt(LabelStyle style, FeatureKind kind, int step)
    {
        var share = 1 / GrowthOf(kind, step);
        return style with
        {
            FontSize = share * style.FontSize,
            MinFontSize = share * style.MinFontSize,
            LineHeight = share * style.LineHeight,
            LetterSpacing = share * style.LetterSpacing,
            WrapWidth = share * style.WrapWidth,
            Distance = share * style.Distance,
            LineOffset = share * style.LineOffset,
            Overrun = OverrunOf(style, step),
            Fitting = [.. style.Fitting.Where(fitting => IsWorthIt(fitting, style, kind, step))],
            Preferred = [.. style.Preferred.Where(position => !position.Leader)],
        };
    }

    /// <summary>A name that can come whole a little later is not spoilt, unless it will be set again. Web maps draw no leaders.</summary>
    private bool IsWorthIt(Fitting fitting, LabelStyle style, FeatureKind kind, int step) => fitting switch
    {
        Fitting.Outside => kind == FeatureKind.Area && style.Overhang > 0,
        Fitting.Callout or Fitting.Key => false,
        Fitting.Shrink => kind == FeatureKind.Area || IsLast(step),
        Fitting.Abbreviate => kind == FeatureKind.Line || IsLast(step),
        _ => true,
    };

    /// <summary>All that a style at some step depends on.</summary>
    private readonly record struct Sizing(double Growth, FeatureKind Kind, bool IsLast, Objective Objective);
}
