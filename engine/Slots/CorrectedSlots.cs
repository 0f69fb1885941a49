using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

/// <summary>
/// Turns a slot into the one that a correction asks for. That is pinned wherever its place is known, and otherwise
/// demanded, so that it outranks all labels that are not.
/// </summary>
internal sealed class CorrectedSlots(SlotMaker maker)
{
    /// <summary>A line's label still belongs to it within so many of its heights.</summary>
    private const double BesideLine = 3;

    /// <summary>
    /// Whether a correction is of a label within this frame. A feature may have another in the next frame.
    /// </summary>
    public bool IsInFrame(Correction correction, FeatureKind kind)
    {
        var place = correction.MovedTo ?? correction.Origin();

        // A web map's labels may run over its frame.
        var staysWithFeature = !maker.Rules.HasOneScale && kind != FeatureKind.Line && correction.MovedTo is null;
        return place is null || staysWithFeature || maker.Frame.Contains(place.X, place.Y)
            || (kind == FeatureKind.Point && correction.Hides);
    }

    /// <summary>The feature that a corrected label is reported and drawn as.</summary>
    public static FeatureCard CardOf(FeatureCard feature, Correction correction) =>
        feature with { Style = StyleOf(feature.Style, correction), Correction = correction.Number };

    /// <summary>A point's label moves along when new data moves the point.</summary>
    public static Correction WithItsPoint(Correction correction, Geometry geometry)
    {
        if (geometry is not Point point || correction.OnFeature is not { } then)
            return correction;

        // A label that is known from a later result has moved along already.
        var shifted = correction.Shifted(point.X - then.X, point.Y - then.Y);
        return correction.Was is { IsCorrected: true } ? shifted with { Was = correction.Was } : shifted;
    }

    /// <summary>On a web map, a point's correction with its places as many px from the point as they were.</summary>
    public Correction AtLastZoom(Correction correction, Slot slot)
    {
        if (maker.Rules.HasOneScale || slot.Geometry is not Point point
            || correction.Was is not { Setting: { } setting, IsOfEarlierResult: false } was)
            return correction;

        // The sheet's type may be of another size than the last zoom's.
        var box = BoxOf(was, setting with { Fitting = setting.Fitting & ~Fitting.Shrink }, slot);
        var share = setting.FontSize / slot.Style.FontSize;
        var label = box with { Width = share * box.Width, Height = share * box.Height };
        var distance = PointRing.DistanceOf(slot.Style);
        return SheetOffsets.InPixels(correction, new Spot(point.X, point.Y), label, distance, slot.Width);
    }

    /// <param name="plain">The slot that the feature would have otherwise, sited.</param>
    /// <returns>Null if the new text cannot be set.</returns>
    public Slot? Apply(MapFeature feature, Slot plain, Correction correction)
    {
        if (maker.Draft(Restyled(feature, plain, correction), plain.Geometry) is not { } draft)
            return null;

        var slot = plain with
        {
            Text = draft.MarkedText,
            Style = draft.Style,
            Width = draft.Width,
            Height = draft.Height,
            FixedSize = draft.FixedSize,
            Looks = draft.Looks,
            Earlier = plain.Earlier is { Life: { } life } label
                ? label with { Life = LifeOf(life, correction) }
                : plain.Earlier,
            Values = correction.Reworded is null ? plain.Values : plain.Values with { ShortTexts = [] },
        };
        if (PinOf(correction, plain, slot) is { } pin && maker.AtPin(slot, pin) is { } pinned)
            return pinned;

        // On a web map a name that outranks all others would be the first to show, which a new colour does not ask for.
        var isOnlyRestyled = correction.Reworded is not null || correction.Restyle != Restyle.None;
        return !maker.Rules.HasOneScale && isOnlyRestyled
            ? slot
            : slot with
            {
                Rank = Rank.OfDemand,
                WasInEarlierResult = maker.Rules.HasOneScale ? slot.Earlier is not null : slot.WasInEarlierResult,
                Values = slot.Values with { Angle = correction.TurnedTo ?? slot.Values.Angle },
            };
    }

    private static LabelStyle StyleOf(LabelStyle style, Correction correction)
    {
        // An area's name has grown already.
        var restyled = correction.Restyle.ApplyTo(style) with { MaxFontSize = null };
        return correction.Reworded is null ? restyled : restyled with { Parts = [], KeepsBreaks = true };
    }

    private static MapFeature Restyled(MapFeature feature, Slot plain, Correction correction)
    {
        var keepsSize = correction.Reworded is null && correction.Restyle.FontSize is null;
        var restyled = feature with
        {
            Text = correction.Reworded ?? feature.Text,
            Style = StyleOf(plain.Style, correction),
            LabelWidth = keepsSize ? feature.LabelWidth : null,
            LabelHeight = keepsSize ? feature.LabelHeight : null,
        };

        ZoomLook LookOf(ZoomLook look)
        {
            var style = StyleOf(look.Style, correction);
            var keepsText = look.Text is null || (correction.Reworded is null && correction.Restyle.Uppercase is null);
            var text = keepsText ? look.Text : Names.Marked(restyled with { Style = style });
            return look with { Style = style, Text = text };
        }

        return restyled with { Looks = [.. plain.Looks.Select(LookOf)] };
    }

    /// <summary>A label that is moved or turned with lettering of its own keeps only its first zoom.</summary>
    private static EarlierLife LifeOf(EarlierLife life, Correction correction)
    {
        var isLettered = correction.Was is { Setting: not null, IsOfEarlierResult: false }
            && (correction.MovedTo is not null || correction.TurnedTo is not null);

        // One that was corrected already has been fitted since.
        var stages = life.Correction == correction.Number
            ? life.Stages
            : life.Stages.Select(stage => stage with { Setting = SettingOf(correction, stage.Setting) });
        return life with { Correction = correction.Number, Stages = isLettered ? [] : [.. stages] };
    }

    private static TypeSetting? SettingOf(Correction correction) =>
        correction.Was?.Setting is { } setting ? SettingOf(correction, setting) : null;

    /// <summary>What the correction itself sets is no longer kept from the label as it was.</summary>
    private static TypeSetting SettingOf(Correction correction, TypeSetting setting)
    {
        if (correction.Reworded is not null)
            setting = setting with { Lines = [], Fitting = setting.Fitting & ~Fitting.Key };
        if (correction.Restyle.FontSize is not null)
            setting = setting with { Fitting = setting.Fitting & ~Fitting.Shrink };
        return correction.Restyle.LetterSpacing is null ? setting : setting with { LetterSpacing = 0 };
    }

    /// <summary>Null if the label's place is left to the engine.</summary>
    private Pin? PinOf(Correction correction, Slot plain, Slot corrected)
    {
        var setting = SettingOf(correction);
        var angle = correction.TurnedTo ?? correction.Was?.Angle;
        var place = correction.MovedTo ?? PlaceKept(correction, plain, corrected);
        if (place is null)
            return plain.Pin is { } given ? given with { Angle = correction.TurnedTo ?? given.Angle } : null;

        var seeksSetting = setting is null && correction.Reworded is null && correction.Restyle.FontSize is null;
        return new Pin(place.X, place.Y, angle) { Setting = setting, SeeksSetting = seeksSetting };
    }

    /// <summary>
    /// Where a label that was not moved stays. Null if that is not known, or its feature has left the place.
    /// </summary>
    private Spot? PlaceKept(Correction correction, Slot plain, Slot corrected)
    {
        var isOnlyRestyled = correction.Reworded is not null || correction.Restyle != Restyle.None;
        if (correction.Was is not { } was
            || (!maker.Rules.HasOneScale && isOnlyRestyled && correction.TurnedTo is null))
            return null;

        var before = was.IsCorrected ? BoxOf(was, SettingOf(correction), corrected) : BoxOf(was, was.Setting, plain);
        if (!BelongsTo(plain, before, was))
            return null;
        if (plain.Geometry is not Point point)
            return was.Centre;

        // The side that faces the symbol stays, and a name straight above or beside it grows to both ends.
        var after = BoxOf(was, SettingOf(correction), corrected);
        var (along, up) = before.ToLocal(point.X, point.Y);
        var onwards = -Math.Clamp(2 * along / before.Width, -1, 1) * (after.Width - before.Width) / 2;
        var upwards = -Math.Clamp(2 * up / before.Height, -1, 1) * (after.Height - before.Height) / 2;
        return was.Centre.Shifted(
            onwards * before.Cos - upwards * before.Sin, onwards * before.Sin + upwards * before.Cos);
    }

    private Box BoxOf(FormerLabel was, TypeSetting? setting, Slot slot)
    {
        var typesetter = maker.TypesetterOf(slot.Style);
        var form = setting is null
            ? new TextForms(slot, typesetter).All()[0]
            : KeptForms.Like(setting, slot, typesetter);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(was.Angle ?? 0));
        return new Box(was.Centre.X, was.Centre.Y, form.Width, form.Height, cos, sin);
    }

    /// <summary>Whether a label would still be read as the slot's, after new data or at another scale.</summary>
    private static bool BelongsTo(Slot slot, Box label, FormerLabel was)
    {
        var style = slot.Style;
        var centre = new Point(label.X, label.Y);
        var leader = was.Setting?.HasLeader == true ? 2 * style.CalloutDistance : 0;
        if (slot.Pin is not null)
            return true;
        if (slot.Kind == FeatureKind.Line)
            return slot.Geometry.IsWithinDistance(centre, BesideLine * label.Height + style.LineOffset);
        if (slot.Geometry is not Point point)
        {
            var corner = Plane.Length(label.Width, label.Height) / 2;
            return slot.Geometry.IsWithinDistance(centre, corner + style.Distance + leader);
        }

        var preferred = style.Preferred.Select(position => position.Gap).DefaultIfEmpty().Max();
        var farthest = PointRing.DistanceOf(style) + preferred + style.FontSize + leader;

        // A label that the user has turned may well reach over its symbol.
        var isOnSymbol = !was.IsCorrected && Symbol.Of(point.X, point.Y, style).IsCoveredBy(new Footprint(label));
        return !isOnSymbol && label.SquaredDistanceTo(point.X, point.Y) <= farthest * farthest;
    }
}
