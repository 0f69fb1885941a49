using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>Gives parts of a web map's line slots of their own.</summary>
internal static class LineStretches
{
    public static Slot On(Slot slot, Polyline stretch)
    {
        var (x, y) = stretch.At(stretch.Length / 2);
        return slot with { Geometry = stretch.ToLineString(), X = x, Y = y };
    }

    /// <summary>What the parts of a sited slot share, so that their labels keep apart as repeats do.</summary>
    public static ulong RootOf(Slot slot) =>
        slot.Root ?? default(ContentHash).With(slot.Text).With(slot.X).With(slot.Y).With(slot.Edition).Value;
}
