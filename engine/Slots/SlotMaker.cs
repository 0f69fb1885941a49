using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

/// <summary>Decides which labels features need, and measures their text. One for each thread.</summary>
internal sealed class SlotMaker(MapFrame map, FontLibrary fonts, Objective objective, ISlotRules rules)
{
    private readonly Rect frame = map.Bounds();
    private LabelStyle? lastStyle;
    private Typesetter? lastTypesetter;

    public Rect Frame => frame;

    public ISlotRules Rules => rules;

    public double? Zoom => map.Zoom;

    public CorrectedSlots Corrected => field ??= new CorrectedSlots(this);

    public List<OwnedSlot> Made { get; } = [];

    /// <summary>The named features that got no slot.</summary>
    public List<Omission> Refused { get; } = [];

    /// <summary>The lines, and the areas that may merge. They get their slots with their namesakes, in a later step.</summary>
    public List<MapFeature> Joiners { get; } = [];

    /// <summary>For each name that is set without some of its characters, those.</summary>
    public List<string> Stripped { get; } = [];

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
        var rank = place.With(slot.Rank.Priority).With(slot.Weight);
        var key = rank.With(slot.Width).With(slot.Height).With((int)slot.Kind);

        // A publisher's tiles may lack a feature at some zooms, which makes two labels of it.
        if (slot.Style.Layer is not null)
            key = key.With(slot.Looks[0].From);
        slot.Key = Editions.KeyIn(slot.Edition, key.Value);
        slot.Reach = Reaches.Of(slot);
        return slot;
    }

    /// <param name="feature">Styled, and with a name.</param>
    public void Add(MapFeature feature)
    {
        feature = FieldValues.Evaluated(feature);
        if (!rules.IsShown(feature))
            Refuse(feature, map.Zoom >= feature.Style.MaxZoom ? OmissionReason.AboveMaxZoom : OmissionReason.BelowMinZoom);
        else if (feature is { Kind: FeatureKind.Line } or { Kind: FeatureKind.Area, Style.MergeAreas: true, Pin: null, Hidden: false })
            Joiners.Add(feature);
        else if (feature.Hidden)
            Refuse(feature, OmissionReason.Hidden);
        else
            AddPointOrArea(feature, [new Owner(feature, Slots: 1, [])]);
    }

    /// <summary>The feature's slot, measured but not yet sited. Null if it cannot be set.</summary>
    public Slot? Draft(MapFeature feature, Geometry geometry)
    {
        var text = TextForms.OnLines(Names.Marked(feature), feature.Kind, feature.Style);
        if (feature.Kind == FeatureKind.Area)
            feature = rules.SizedFor(feature, geometry.Area);
        var style = StyleOf(feature, text);
        var givenWidth = feature.Kind == FeatureKind.Point ? feature.LabelWidth : null;
        var givenHeight = feature.Kind == FeatureKind.Point ? feature.LabelHeight : null;
        var typesetter = TypesetterOf(style);
        if (feature.Looks.LastOrDefault(look => look.Text is not null)?.Set is { } set)
            (givenWidth, givenHeight) = (set.Width * style.FontSize, set.Height * style.FontSize);
        var size = givenWidth is { } given
            ? (given, style.LineHeightAt(style.FontSize))
            : TextForms.SizeOf(text, feature.Kind, style, typesetter);
        if (size is null && style.MissingGlyphs == MissingGlyphRule.DropCharacters)
        {
            var whole = text;
            text = Names.Drawable(whole, style, typesetter);
            size = TextForms.SizeOf(text, feature.Kind, style, typesetter);
            Stripped.AddRange(size is null ? [] : [string.Concat(whole.EnumerateRunes().Except(text.EnumerateRunes()))]);
        }

        if (size is not var (width, height))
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
            Rank = feature.RankUnder(objective),
            Weight = feature.Weight * (feature.Elevation is { } level ? Ladders.RoundnessOf(level) : 1),
            SymbolYields = point is not null && Symbol.RuleOf(feature, objective) == SymbolRule.Yields,
            X = point?.X ?? 0,
            Y = point?.Y ?? 0,
            Width = width,
            Height = givenHeight ?? height,
            Values = feature.Values,
            FixedSize = givenWidth is not null || givenHeight is not null,
            Looks = LooksOf(feature),
            Edition = feature.Edition,
            WasInEarlierResult = feature.WasInEarlierResult(),
            Earlier = feature.Earlier is [var earlier, ..] ? earlier : null,
        };
    }

    /// <summary>A pinned label belongs to the tile of its pin. Null if that lies outside the frame.</summary>
    public Slot? AtPin(Slot draft, Pin pin)
    {
        if (!frame.Contains(pin.X, pin.Y))
            return null;

        // A web map sets the name anew for each of its looks.
        var pinned = draft with { X = pin.X, Y = pin.Y, Pin = pin };
        return rules.HasOneScale
            ? KeptForms.Lettered(pinned, TypesetterOf(draft.Style))
            : pinned with { Pin = pin with { SeeksSetting = false } };
    }

    /// <param name="owners">The feature, or the areas that it is the union of.</param>
    public void AddPointOrArea(MapFeature feature, Owner[] owners)
    {
        var (slot, refusal) = SlotOf(feature);
        if (slot is not null && feature.Corrections.Count > 0 && CorrectionOf(feature, slot) is { } correction)
        {
            slot = correction.Hides ? null : Corrected.Apply(feature, slot, correction);
            refusal = correction.Hides ? OmissionReason.Hidden : OmissionReason.MissingGlyph;
            owners = CorrectedOwners(owners, correction);
        }

        if (slot is not null)
            Made.Add(new OwnedSlot(Finished(slot, feature.Layer), owners));
        foreach (var owner in slot is null ? owners : [])
            Refused.Add(Refusal(feature, refusal) with { Feature = owner.Feature });
    }

    /// <summary>Whether it lies wholly beyond the neatline, and the user has not asked for its label.</summary>
    public bool IsInMargin(MapFeature feature) =>
        map.Neatline is { } neatline
        && feature is { Pin: null, Corrections.Count: 0 }
        && !neatline.Meets(Rect.Of(feature.Geometry));

    public Typesetter TypesetterOf(LabelStyle style)
    {
        if (!ReferenceEquals(lastStyle, style))
            lastTypesetter = fonts.For(style);
        lastStyle = style;
        return lastTypesetter!;
    }

    /// <summary>The feature that the user corrected bears the label, wherever that now stands.</summary>
    private static Owner[] CorrectedOwners(Owner[] owners, Correction correction)
    {
        bool IsMeant(Owner owner) =>
            ((MapFeature)owner.Feature).Corrections.Any(own => own.Number == correction.Number);

        var inOrder = owners.OrderByDescending(IsMeant).Select(owner => owner with { Pieces = [] }).ToArray();
        inOrder[0] = inOrder[0] with { Feature = CorrectedSlots.CardOf(inOrder[0].Feature, correction) };
        return inOrder;
    }

    private Correction? CorrectionOf(MapFeature feature, Slot slot) =>
        feature.OwnCorrections()
            .Select(correction => CorrectedSlots.WithItsPoint(correction, feature.Geometry))
            .Select(correction => Corrected.AtLastZoom(correction, slot))
            .Where(correction => Corrected.IsInFrame(correction, slot.Kind))
            .MaxBy(correction => correction.Number);

    private (Slot? Slot, OmissionReason Otherwise) SlotOf(MapFeature feature)
    {
        if (IsInMargin(feature) || LabelledPart(feature) is not { } part)
            return (null, OmissionReason.OutsideFrame);
        if (Draft(feature, part) is not { } draft)
            return (null, OmissionReason.MissingGlyph);

        draft = EarlierLives.UnlessOutdated(draft);
        var sited = feature switch
        {
            _ when draft.IsNamedBeside => AreaSlots.Sited(AreaSlots.WithNearParts(draft, feature.Geometry, frame)),
            { Kind: FeatureKind.Area } =>
                AreaSlots.Sited(AreaSlots.AsGroup(draft, feature.Geometry, frame, rules.HasOneScale)),
            _ => draft,
        };
        if (feature.Pin is { } pin)
            sited = AtPin(sited, pin);
        if (sited is { Style.AlongParallels: true, Values.Angle: 0 })
            sited = sited with { Values = sited.Values with { Angle = rules.AngleOfParallelAt(sited.X, sited.Y) } };
        return (sited, OmissionReason.OutsideFrame);
    }

    private static LabelStyle StyleOf(MapFeature feature, string text)
    {
        var style = feature.Style;
        var mayRepeat = feature.Kind != FeatureKind.Line && !style.IsDuplicateDistanceGiven
            && Names.IsNumber(PartMarks.Strip(text));
        return mayRepeat ? style.WithRepeatedTexts() : style;
    }

    /// <summary>The texts of a web map's looks are set as the slot's own is.</summary>
    private ZoomLook[] LooksOf(MapFeature feature)
    {
        ZoomLook AsSet(ZoomLook look)
        {
            var text = look.Text is null ? null : TextForms.OnLines(look.Text, feature.Kind, look.Style);
            var strips = text is not null && look.Style.MissingGlyphs == MissingGlyphRule.DropCharacters;
            return look with { Text = strips ? Names.Drawable(text!, look.Style, fonts.For(look.Style)) : text };
        }

        return feature.Looks.Count == 0 ? [] : [.. feature.Looks.Select(AsSet)];
    }

    private void Refuse(MapFeature feature, OmissionReason reason) => Refused.Add(Refusal(feature, reason));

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
