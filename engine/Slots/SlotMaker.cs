using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

/// <summary>A slot with the features that it labels.</summary>
internal sealed record OwnedSlot(Slot Slot, int[] Features);

/// <summary>Decides which labels a scene needs, and measures their text.</summary>
internal sealed class SlotMaker(Scene scene, FontLibrary fonts)
{
    private const int FeaturesPerTask = 2048;

    private readonly Rect frame = new(0, 0, scene.Width, scene.Height);
    private readonly List<OwnedSlot> made = [];
    private readonly List<Refusal> refused = [];
    private readonly List<int> lines = [];
    private (LabelStyle? Style, Typesetter Typesetter) lastFont;

    public Scene Scene => scene;

    public Rect Frame => frame;

    public static (Slot[] Slots, SlotIndex Index) Make(Scene scene, FontLibrary fonts, int threads)
    {
        var makers = new SlotMaker[scene.Features.Count / FeaturesPerTask + 1];
        try
        {
            Parallel.For(0, makers.Length, new() { MaxDegreeOfParallelism = threads, TaskScheduler = TaskScheduler.Current }, task =>
            {
                makers[task] = new(scene, fonts);
                for (var i = task * FeaturesPerTask; i < Math.Min((task + 1) * FeaturesPerTask, scene.Features.Count); i++)
                    makers[task].Add(i);
            });
        }
        catch (AggregateException error) when (error.InnerException is InputException cause)
        {
            throw new InputException(cause.Message, cause);
        }

        LineSlots.Add(makers[0], makers.SelectMany(maker => maker.lines));
        return Indexed(scene, [.. makers.SelectMany(maker => maker.made)], [.. makers.SelectMany(maker => maker.refused)]);
    }

    /// <summary>The name on one line, with single spaces, and in capitals if the style asks.</summary>
    public static string TextOf(MapFeature feature)
    {
        var text = feature.Text!;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] < ' ' || (text[i] == ' ' && (i == 0 || i == text.Length - 1 || text[i - 1] == ' ')))
            {
                var printable = string.Concat(text.Select(c => c < ' ' ? ' ' : c));
                text = string.Join(' ', printable.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            }
        }

        return feature.Style.Uppercase ? text.ToUpperInvariant() : text;
    }

    public void Refuse(int feature, OmissionReason reason) => refused.Add(new(feature, reason));

    /// <summary>The feature's slot, measured but not yet sited. Null if it cannot be set.</summary>
    public Slot? Draft(MapFeature feature, Geometry geometry, double x, double y)
    {
        var (style, text) = (feature.Style, TextOf(feature));
        if (!ReferenceEquals(lastFont.Style, style))
            lastFont = (style, fonts.For(style));
        var (givenWidth, givenHeight) = feature.Kind == FeatureKind.Point ? (feature.LabelWidth, feature.LabelHeight) : (null, null);
        var metrics = givenWidth is null ? lastFont.Typesetter.Measure(text) : default;
        if (metrics.HasMissingGlyph || (givenWidth is null && metrics.Width == 0))
            return null;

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
            X = x,
            Y = y,
            Width = givenWidth ?? TextForms.WidthOf(metrics, style.FontSize, style.LetterSpacing),
            Height = givenHeight ?? style.LineHeightAt(style.FontSize),
            FixedSize = givenWidth is not null || givenHeight is not null,
            WasInEarlierResult = feature.Earlier is not null,
            Earlier = feature.Earlier is [var earlier, ..] ? earlier : null,
        };
    }

    public void Keep(Slot slot, int[] features)
    {
        var key = default(ContentHash).With(scene.Features[features[0]].Layer).With(slot.Text).With(slot.X).With(slot.Y)
            .With(slot.Priority).With(slot.Importance).With(slot.Width).With(slot.Height).With((int)slot.Kind);
        (slot.Key, slot.Reach) = (key.Value, Reaches.Of(slot));
        made.Add(new(slot, features));
    }

    /// <summary>A pinned label belongs to the tile of its pin.</summary>
    public void KeepPinned(Slot slot, Pin pin, int feature)
    {
        if (frame.Contains(pin.X, pin.Y))
            Keep(slot with { X = pin.X, Y = pin.Y, Pin = pin }, [feature]);
        else
            Refuse(feature, OmissionReason.OutsideFrame);
    }

    private static (Slot[], SlotIndex) Indexed(Scene scene, OwnedSlot[] all, Refusal[] refused)
    {
        var keys = Array.ConvertAll(all, owned => owned.Slot.Key);
        Array.Sort(keys, all);
        var (slots, owners) = (new Slot[all.Length], new SlotOwner[all.Length]);
        for (var i = 0; i < all.Length; i++)
        {
            // Twins are told apart by their ids, and take the keys that follow.
            var twins = 1;
            while ((i == 0 || keys[i - 1] != keys[i]) && i + twins < all.Length && keys[i + twins] == keys[i])
                twins++;
            if (twins > 1)
            {
                all.AsSpan(i, twins).Sort((a, b) =>
                    string.CompareOrdinal(scene.Features[a.Features[0]].Id, scene.Features[b.Features[0]].Id));
            }

            slots[i] = all[i].Slot;
            if (i > 0 && keys[i] <= slots[i - 1].Key)
                slots[i].Key = slots[i - 1].Key + 1;
            owners[i] = new(slots[i].Key, slots[i].X, slots[i].Y, all[i].Features);
        }

        return (slots, new(owners, refused));
    }

    private void Add(int index)
    {
        var feature = scene.Features[index];
        if (Names.IsBlank(feature.Text))
            return;
        if (!feature.Style.IsShownAt(scene.Zoom))
            Refuse(index, OmissionReason.BelowMinZoom);
        else if (feature.Kind == FeatureKind.Line)
            lines.Add(index);
        else if (feature.Hidden)
            Refuse(index, OmissionReason.Hidden);
        else if (Site(feature) is not var (geometry, x, y))
            Refuse(index, OmissionReason.OutsideFrame);
        else if (Draft(feature, geometry, x, y) is not { } slot)
            Refuse(index, OmissionReason.MissingGlyph);
        else if (feature.Pin is { } pin)
            KeepPinned(slot, pin, index);
        else
            Keep(feature.Kind == FeatureKind.Area ? AreaSlots.Sited(slot) : slot, [index]);
    }

    /// <summary>The part that is labelled: the main part of an area, or of several points the one nearest to their middle.</summary>
    private (Geometry Geometry, double X, double Y)? Site(MapFeature feature)
    {
        if (feature.Kind == FeatureKind.Area)
            return AreaSlots.MainPart(feature.Geometry, frame) is { } main ? (main, 0, 0) : null;
        var point = feature.Geometry as Point ?? MiddleOf(feature.Geometry);
        return point is not null && (frame.Contains(point.X, point.Y) || feature.Pin is not null) ? (point, point.X, point.Y) : null;
    }

    private Point? MiddleOf(Geometry points)
    {
        var middle = points.Centroid;
        return ((GeometryCollection)points).Geometries.OfType<Point>().Where(point => !point.IsEmpty && frame.Contains(point.X, point.Y))
            .MinBy(point => point.Distance(middle));
    }
}
