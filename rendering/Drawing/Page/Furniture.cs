using System.Globalization;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Indexing;
using SourceShape = MapLabel.Formats.Reading.Sources.Shape;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>
/// A sheet's margin, grid, title and scale bar. They are laid out before the labels, which keep clear of them.
/// </summary>
internal static class Furniture
{
    // In px: from the map's edge to a plate, and from a plate's edge to what is on it.
    private const double Inset = 10;
    private const double Padding = 7;

    private const double LongestBar = 160;
    private const double BarHeight = 4;
    private const int BarParts = 4;
    private const double MetresPerPixel = 0.0254 / 96;

    private static readonly LabelStyle Title = new() { FontSize = 20, Bold = true, Color = "#26231f", HaloWidth = 0 };
    private static readonly LabelStyle Figures = new() { FontSize = 10, Color = Overlay.Ink.Hex, HaloWidth = 0 };

    /// <exception cref="InputException">The map has no scale for a bar, or no room for its title.</exception>
    public static void Check(MapView view, PageOptions page, FontLibrary fonts) => Of(view, page, fonts);

    public static Overlay Of(MapView view, PageOptions page, FontLibrary fonts)
    {
        var overlay = new Overlay(fonts, view.Height);
        var map = view.Neatline ?? new Rect(0, 0, view.Width, view.Height);
        if (view.Neatline is { } neatline)
        {
            overlay.Add(new Paint(Color.White), closed: true, Overlay.RingOf(Beyond(view)), Overlay.RingOf(neatline));
            if (view.Outline() is null)
                overlay.Add(Paint.Line(Overlay.Ink, 0.6), closed: true, Overlay.RingOf(neatline));
        }

        if (page.HasIndex)
        {
            var marks = view.Neatline is null ? GridMarks.Inside : GridMarks.OnThreeSides;
            GridLines.Add(overlay, IndexGrid.Of(view), marks);
            if (marks == GridMarks.Inside)
                map = map with { MinX = map.MinX + GridLines.MarkSize, MaxY = map.MaxY - GridLines.MarkSize };
        }

        if (page.Title is { } title)
            AddTitle(overlay, Names.AsSet(title, Title), map.Grow(-Inset), fonts);
        if (page.HasScaleBar)
            AddScaleBar(overlay, view.Scale ?? throw NoScale(), map.Grow(-Inset));
        return overlay;
    }

    public static List<KeepOut> KeepOutsOf(MapView view, PageOptions page, FontLibrary fonts)
    {
        static KeepOut Zone(bool hidesPoints, params double[][] rings)
        {
            var closed = Array.ConvertAll(rings, ring => SourceShape.RingOf([.. ring, ring[0], ring[1]]));
            return new KeepOut(GeometryRepair.Factory.CreatePolygon(closed[0], closed[1..]), hidesPoints);
        }

        var plates = Of(view, page, fonts).Taken;
        var zones = plates.ConvertAll(plate => Zone(hidesPoints: true, Overlay.RingOf(plate.Grow(1))));
        if (view.Neatline is { } neatline)
            zones.Add(Zone(hidesPoints: true, Overlay.RingOf(Beyond(view)), Overlay.RingOf(neatline.Grow(-1))));
        if (view.Outline() is { } outline)
        {
            var around = SourceShape.BoundsOf(outline).Union(Beyond(view)).Grow(1);
            zones.Add(Zone(hidesPoints: false, Overlay.RingOf(around), outline));
        }

        return zones;
    }

    /// <summary>For a margin: the bar hangs from the room's upper left corner. Returns its plate.</summary>
    public static Rect AddScaleBarBelow(Overlay overlay, double? scale, Rect room)
    {
        var height = Padding + BarHeight + 1 + Figures.LineHeightAt(Figures.FontSize) + Padding / 2;
        var plate = room with { MinX = room.MinX - Padding, MinY = room.MaxY - height };
        AddScaleBar(overlay, scale ?? throw NoScale(), plate);
        return overlay.Taken[^1];
    }

    private static Rect Beyond(MapView view) => new Rect(0, 0, view.Width, view.Height).Grow(1);

    private static InputException NoScale() =>
        new("--scale-bar: the map's units are unknown, so it has no scale. Name its system with --crs, or give --scale.");

    private static void AddTitle(Overlay overlay, string title, Rect room, FontLibrary fonts)
    {
        if (fonts.For(Title).Measure(title).HasMissingGlyph)
            throw new InputException("--title: no font has all of its characters.");

        var lines = overlay.Wrap(title, Title, room.Width() - 2 * Padding);
        var width = lines.Max(line => overlay.WidthOf(line, Title)) + 2 * Padding;
        var height = lines.Count * Title.LineHeightAt(Title.FontSize) + Padding;
        if (width > room.Width() || height > room.Height() / 2)
            throw new InputException("--title: it is too long for a map of this size.");

        var plate = new Rect(room.MinX, room.MaxY - height, room.MinX + width, room.MaxY);
        overlay.AddPlate(plate, Overlay.Plate);
        var text = new Rect(
            plate.MinX + Padding, plate.MinY + Padding / 2, plate.MaxX - Padding, plate.MaxY - Padding / 2);
        overlay.Write(lines, text, TextAlign.Left, Title);
    }

    /// <summary>It is 1, 2 or 4 times a power of ten long, so that its quarters are round too.</summary>
    private static void AddScaleBar(Overlay overlay, double scale, Rect room)
    {
        var most = Math.Clamp(room.Width() / 3, 1, LongestBar) * scale * MetresPerPixel;
        var power = Math.Pow(10, Math.Floor(Math.Log10(most)));
        var metres = power * (most >= 4 * power ? 4 : most >= 2 * power ? 2 : 1);
        var (amount, unit) = metres >= 1000 ? (metres / 1000, "km") : (metres, "m");
        var caption = string.Create(CultureInfo.InvariantCulture, $"{amount:#,0.###} {unit}");

        var length = metres / scale / MetresPerPixel;
        var line = Figures.LineHeightAt(Figures.FontSize);
        var (left, bottom) = (room.MinX + Padding, room.MinY + Padding);
        var bar = new Rect(left, bottom, left + length, bottom + BarHeight);
        var figures = new Rect(bar.MinX, bar.MaxY + 1, bar.MaxX, bar.MaxY + 1 + line);
        overlay.AddPlate(new Rect(room.MinX, room.MinY, bar.MaxX + Padding, figures.MaxY + Padding / 2), Overlay.Plate);
        for (var part = 0; part < BarParts; part++)
        {
            var from = bar.MinX + length * part / BarParts;
            var to = bar.MinX + length * (part + 1) / BarParts;
            var paint = new Paint(part % 2 == 0 ? Overlay.Ink : Color.White, Overlay.Ink, Width: 0.6);
            overlay.Add(paint, closed: true, Overlay.RingOf(bar with { MinX = from, MaxX = to }));
        }

        overlay.Write(["0"], figures, TextAlign.Left, Figures);
        overlay.Write([caption], figures, TextAlign.Right, Figures);
    }
}
