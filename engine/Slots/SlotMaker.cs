using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

/// <summary>Decides which labels features need, and measures their text. One for each thread.</summary>
internal sealed class SlotMaker(MapFrame map, FontLibrary fonts)
{
    private readonly Rect frame = map.Bounds();
    private LabelStyle? lastStyle;
    private Typesetter? lastTypesetter;

    public Rect Frame => frame;

    /// <summary>On a web map, a feature's looks say when it is shown, and its lines stay whole until each level cuts them.</summary>
    public bool IsForWeb { get; init; }

    public List<OwnedSlot> Made { get; } = [];

    /// <summary>The named features that got no slot.</summary>
    public List<Omission> Refused { get; } = [];

    /// <summary>The lines that are shown. They get their slots from <see cref="LineSlots"/>, with their namesakes.</summary>
    public List<MapFeature> Lines { get; } = [];

    public static Omission Refusal(MapFeature feature, OmissionReason reason)
    {
        var spot = feature.Geometry.Coordinate;
        return new Omission(feature, reason, spot.X, spot.Y, []);
    }

    /// <summary>Gives a sited slot its key and its reach.</summary>
    public static Slot Finished(Slot slot, string layer)
    {
        var name = default(ContentHash).With(layer).With(slot.Text);
        var place = name.With(slot.X).With(slot.Y);
        var rank = place.With(slot.Priority).With(slot.Importance);
        slot.Key = rank.With(slot.Width).With(slot.Height).With((int)slot.Kind).Value;
        slot.Reach = Reaches.Of(slot);
        return slot;
    }

    /// <param name="feature">Styled, and with a name.</param>
    public void Add(MapFeature feature)
    {
        var isShown = IsForWeb ? feature.Looks.Count > 0 : feature.Style.IsShownAt(map.Zoom);
        if (!isShown)
            Refuse(feature, map.Zoom >= feature.Style.MaxZoom ? OmissionReason.AboveMaxZoom : OmissionReason.BelowMinZoom);
        else if (feature.Kind == FeatureKind.Line)
            Lines.Add(feature);
        else if (feature.Hidden)
            Refuse(feature, OmissionReason.Hidden);
        else
            AddPointOrArea(feature);
    }

    /// <summary>The feature's slot, measured but not yet sited. Null if it cannot be set.</summary>
    public Slot? Draft(MapFeature feature, Geometry geometry)
    {
        var style = feature.Style;
        var text = Names.AsSet(feature);
        var givenWidth = feature.Kind == FeatureKind.Point ? feature.LabelWidth : null;
        var givenHeight = feature.Kind == FeatureKind.Point ? feature.LabelHeight : null;

        var typesetter = TypesetterOf(style);
        var metrics = givenWidth is null ? typesetter.Measure(text) : default;
        if (metrics.HasMissingGlyph || (givenWidth is null && metrics.Width == 0))
            return null;

        var point = geometry as Point;
        return new Slot
        {
            Key = 0,
            Kind = feature.Kind,
            Geometry = geometry,
            Text = text,
            Style = style,
            Class = feature.Class,
            Type = feature.Type,
            Priority = feature.Priority ?? style.Priority,
            Importance = feature.Importance,
            X = point?.X ?? 0,
            Y = point?.Y ?? 0,
            Width = givenWidth ?? TextForms.WidthOf(metrics, style.FontSize, style.LetterSpacing),
            Height = givenHeight ?? style.LineHeightAt(style.FontSize),
            FixedSize = givenWidth is not null || givenHeight is not null,
            Looks = feature.Looks,
            WasInEarlierResult = feature.Earlier is not null,
            Earlier = feature.Earlier is [var earlier, ..] ? earlier : null,
        };
    }

    /// <summary>A pinned label belongs to the tile of its pin. Null if that lies outside the frame.</summary>
    public Slot? AtPin(Slot draft, Pin pin) =>
        frame.Contains(pin.X, pin.Y) ? draft with { X = pin.X, Y = pin.Y, Pin = pin } : null;

    private void AddPointOrArea(MapFeature feature)
    {
        if (LabelledPart(feature) is not { } part)
        {
            Refuse(feature, OmissionReason.OutsideFrame);
            return;
        }

        if (Draft(feature, part) is not { } draft)
        {
            Refuse(feature, OmissionReason.MissingGlyph);
            return;
        }

        var sited = feature switch
        {
            { Pin: { } pin } => AtPin(draft, pin),
            { Kind: FeatureKind.Area } => AreaSlots.Sited(draft),
            _ => draft,
        };
        if (sited is null)
            Refuse(feature, OmissionReason.OutsideFrame);
        else
            Made.Add(new(Finished(sited, feature.Layer), [new Owner(feature, Slots: 1, [])]));
    }

    private void Refuse(MapFeature feature, OmissionReason reason) => Refused.Add(Refusal(feature, reason));

    private Typesetter TypesetterOf(LabelStyle style)
    {
        if (!ReferenceEquals(lastStyle, style))
            lastTypesetter = fonts.For(style);
        lastStyle = style;
        return lastTypesetter!;
    }

    /// <summary>The main part of an area, or of several points the one nearest to their middle.</summary>
    private Geometry? LabelledPart(MapFeature feature)
    {
        if (feature.Kind == FeatureKind.Area)
            return AreaSlots.MainPart(feature.Geometry, frame);

        var point = feature.Geometry as Point ?? MiddleOf((GeometryCollection)feature.Geometry);
        var isInSight = point is not null && (frame.Contains(point.X, point.Y) || feature.Pin is not null);
        return isInSight ? point : null;
    }

    private Point? MiddleOf(GeometryCollection points)
    {
        var middle = points.Centroid;
        return points.Geometries
            .OfType<Point>()
            .Where(point => !point.IsEmpty && frame.Contains(point.X, point.Y))
            .MinBy(point => point.Distance(middle));
    }
}
