using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>What follows from a slot's looks. Sizes are in px.</summary>
internal static class ZoomSlots
{
    /// <summary>A longer repeat interval would let a label stray too far from its tile.</summary>
    public const double LongestRepeat = 1000;

    /// <summary>How many zooms back a label may have begun, and still step aside for a newcomer.</summary>
    public const int ZoomsOfHindsight = 2;

    /// <summary>An area that is this many lines of text across is large enough to be named by a label that overflows it.</summary>
    private const double LeastOverflowed = 1.5;

    // No fitting shortens a name below these shares of its plain length and area.
    private const double LeastLengthShare = 0.5;
    private const double LeastAreaShare = 0.35;

    /// <summary>A spread name may be as wide as its area's window.</summary>
    private const double WidestSpread = 512;

    /// <summary>The index of its look at a step, or -1 if it has no name then.</summary>
    public static int LookAt(this Slot slot, int step)
    {
        var look = slot.Looks.Length - 1;
        while (look >= 0 && slot.Looks[look].From > step)
            look--;
        return look >= 0 && slot.Looks[look].Text is null ? -1 : look;
    }

    public static int End(this Slot slot) => slot.Looks[^1] is { Text: null } end ? end.From : ZoomRange.Forever;

    public static Rank RankOf(Slot slot) => slot.Pin is null ? slot.Rank : Rank.OfPin;

    /// <summary>Pins come first, and then the higher.</summary>
    public static int ByRank(Slot a, Slot b)
    {
        var order = (b.Pin is not null).CompareTo(a.Pin is not null);
        return order != 0 ? order : Slot.ByRank(a, b);
    }

    /// <summary>The interval between a line's labels. Zero if it has one.</summary>
    public static double RepeatOf(Slot slot) => slot is { Kind: FeatureKind.Line, Pin: null, Style.Repeat: > 0 }
        ? Math.Min(Math.Max(slot.Style.Repeat, 1.5 * slot.Width), LongestRepeat)
        : 0;

    /// <summary>No pose of it reaches farther from its anchor.</summary>
    public static double RadiusOf(Slot slot)
    {
        if (slot.Style.Layer is not null)
            return slot.Looks.Where(look => look.Text is not null).Max(LayerPoses.RadiusOf);

        var radius = 0.0;
        foreach (var (_, style, text) in slot.Looks)
        {
            // Capitals and bold make a name wider than its size alone says.
            var growth = 1.5 * style.FontSize / slot.Style.FontSize * Math.Max(1, (double)(text?.Length ?? 0) / slot.Text.Length);
            var largest = PartType.ScalesOf(style).Most;
            growth *= slot.Looks.Length > 1 ? largest / PartType.ScalesOf(slot.Style).Least : 1;
            var width = growth * slot.Width + style.LetterSpacing * slot.Text.Length;
            var beside = PointRing.DistanceOf(style) + Math.Abs(style.LineOffset) + style.MaxLines * style.LineHeightAt(largest * style.FontSize);
            var spread = slot.Kind == FeatureKind.Area && style.Spread ? WidestSpread : 0;
            radius = Math.Max(radius, Math.Max(width + beside, spread));
        }

        return slot.Pin is null ? radius : 2 * radius;
    }

    /// <summary>The most clear space that it asks of any other label.</summary>
    public static double GapOf(Slot slot)
    {
        var gap = RepeatOf(slot) / 2;
        foreach (var look in slot.Looks)
            gap = Math.Max(gap, Math.Max(look.Style.Padding + LabelField.Air, look.Style.DuplicateDistance));
        return gap;
    }

    public static bool MayOverflow(LabelStyle style) =>
        style.Fitting.Any(step => step is Fitting.Outside or Fitting.Callout);

    /// <summary>A sight, whose name may overhang it, is worth naming however small it is, as a tower is.</summary>
    /// <param name="size">The area, in square px.</param>
    public static bool IsWorthOverflowing(double size, double lineHeight, Slot slot, LabelStyle style)
    {
        var isSight = style is { Overhang: > 0, Divides: false } && slot.Class is not ("place" or "highway");
        return isSight || size >= Math.Pow(LeastOverflowed * lineHeight, 2);
    }

    /// <summary>False if its line or area is surely too small for any form of its name.</summary>
    /// <param name="size">Its length or area, in ground units.</param>
    public static bool MayFit(Slot slot, double size, double scale, LabelStyle style, Objective objective)
    {
        var shrinkage = style.FontSize / slot.Style.FontSize;
        if (slot.Kind == FeatureKind.Line)
        {
            var overrun = style.Overrun ?? (objective == Objective.Readable ? 0 : LabelStyle.CrowdedOverrun);
            return size * scale >= LeastLengthShare * (1 - overrun) * shrinkage * slot.Width;
        }

        if (style.AreaPlacement == AreaPlacement.Outside)
            return true;

        var inPixels = size * scale * scale;
        return inPixels >= LeastAreaShare * shrinkage * shrinkage * slot.Width * slot.Height
            || (MayOverflow(style) && IsWorthOverflowing(inPixels, style.LineHeightAt(style.FontSize), slot, style));
    }

    public static double SizeOf(Slot slot) => slot.Kind == FeatureKind.Line ? slot.Geometry.Length : slot.Geometry.Area;

    /// <summary>The first level in which it may be named or, if there is none, the last in which its style would let it.</summary>
    public static int FirstLevelOf(Slot slot, ZoomRange range, Objective objective)
    {
        if (slot.WasInEarlierResult)
            return EarlierTurns.FirstLevelOf(slot, range);

        var step = slot.Looks[0].From;
        if (slot.Kind == FeatureKind.Point || slot.Pin is not null)
            return ZoomRange.LevelOf(step);

        var size = SizeOf(slot);
        var last = Math.Min(ZoomRange.StartOf(range.Last), slot.End() - 1);
        while (step < last && !MayFit(slot, size, range.ScaleAt(step), slot.Looks[slot.LookAt(step)].Style, objective))
            step++;
        return ZoomRange.LevelOf(step);
    }
}
