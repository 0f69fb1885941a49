using System.Globalization;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Results;

/// <summary>Numbers the labels that had room for no name, in the order in which a page is read.</summary>
internal static class KeyNumbers
{
    /// <summary>In px. Numbers within a strip this high run from left to right.</summary>
    private const double Strip = 200;

    public static bool IsKeyed(Label label) => label.Placement.Fitting.HasFlag(Fitting.Key);

    /// <summary>Those with room for the fewest digits come first.</summary>
    public static List<Label> Number(IEnumerable<Label> keyed, FontLibrary fonts)
    {
        var inOrder = keyed.OrderBy(
            label => (label.Feature.Style.KeyDigits, -Math.Floor(label.Placement.Y / Strip), label.Placement.X, label.Placement.Y));
        return [.. inOrder.Select((label, index) => label with { Placement = Numbered(label, index + 1, fonts) })];
    }

    /// <summary>A short number keeps to the side of its room that faces its feature, and a long one is made to fit.</summary>
    private static Placement Numbered(Label label, int number, FontLibrary fonts)
    {
        var (placement, room) = (label.Placement, label.Placement.Boxes[0]);
        var text = number.ToString(CultureInfo.InvariantCulture);
        var ems = fonts.For(label.Feature.Style).Measure(text).Width;
        var size = Math.Min(placement.FontSize, room.Width / ems);
        var spare = (room.Width - ems * size) / 2;
        var shift = placement.Align switch { TextAlign.Left => -spare, TextAlign.Right => spare, _ => 0 };
        var box = room with { X = room.X + shift * room.Cos, Y = room.Y + shift * room.Sin, Width = ems * size };
        return placement with { Lines = [text], FontSize = size, X = box.X, Y = box.Y, Boxes = [box] };
    }
}
