using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>
/// The line at the top of a page of a book: its number and its name on the outer side, and the title on the inner.
/// </summary>
internal static class RunningHead
{
    // In px. The first is from the room for the map, above the grid's letters and the pointers.
    private const double Rise = 31;
    private const double Height = 20;
    private const double Gap = 14;

    /// <summary>A title that would have to be smaller than this share of its size is refused.</summary>
    private const double LeastShare = 0.55;

    private static readonly LabelStyle Number = new() { FontSize = 18, Bold = true, Color = "#26231f", HaloWidth = 0 };
    private static readonly LabelStyle Name = Number with { FontSize = 13 };
    private static readonly LabelStyle Title = Number with { FontSize = 12, Bold = false };

    /// <exception cref="InputException">The title cannot be set.</exception>
    public static void Check(string title, Rect room, FontLibrary fonts)
    {
        var line = fonts.For(Title).Measure(Names.AsSet(title, Title));
        if (line.HasMissingGlyph)
            throw new InputException("--title: no font has all of its characters.");
        if (line.Width * Title.FontSize * LeastShare > room.Width() - 2 * Height - Gap)
            throw new InputException("--title: it is too long for the head of a page of this size.");
    }

    /// <param name="room">That within the page's margins.</param>
    public static void Add(Overlay overlay, Rect room, int number, string? name, string? title)
    {
        var free = new Rect(room.MinX, room.MaxY + Rise, room.MaxX, room.MaxY + Rise + Height);
        var isRightHand = number % 2 == 1;
        void WriteOutside(string text, LabelStyle style, double mostWidth)
        {
            var width = Math.Min(overlay.WidthOf(text, style), mostWidth);
            var place = isRightHand ? free with { MinX = free.MaxX - width } : free with { MaxX = free.MinX + width };
            overlay.WriteWithin(text, place, TextAlign.Center, style);
            free = isRightHand ? free with { MaxX = place.MinX - Gap } : free with { MinX = place.MaxX + Gap };
        }

        WriteOutside($"{number}", Number, free.Width());
        if (!Names.IsBlank(name))
        {
            // A sheet's name often ends in a number, which would run into the page's.
            var between = isRightHand ? free.MaxX + Gap / 2 : free.MinX - Gap / 2;
            overlay.Add(Paint.Line(Overlay.Ink, 0.6), closed: false, [between, free.MinY, between, free.MaxY]);
            WriteOutside(Names.AsSet(name, Name), Name, title is null ? free.Width() : free.Width() / 2);
        }

        if (title is not null)
            overlay.WriteWithin(Names.AsSet(title, Title), free, isRightHand ? TextAlign.Left : TextAlign.Right, Title);
    }
}
