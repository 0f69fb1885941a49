using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>The clear space that labels keep from each other.</summary>
internal static class Spacing
{
    /// <summary>The room that readable labels like between them, beyond what they ask.</summary>
    public const double Air = 5;

    /// <summary>The most that a slot asks of any other, whatever its name.</summary>
    public static double MostAskedBy(Slot slot) => Math.Max(slot.Style.Padding, slot.Style.DuplicateDistance);

    /// <summary>Two slots whose claims do not meet have no bearing on each other.</summary>
    public static Rect ClaimOf(Slot slot) => slot.Reach.Grow(MostAskedBy(slot));

    public static double Between(Slot a, Slot b)
    {
        var padding = Math.Max(a.Style.Padding, b.Style.Padding);
        var duplicateDistance = AreNamesakes(a, b) ? Math.Max(a.Style.DuplicateDistance, b.Style.DuplicateDistance) : 0;
        return Math.Max(padding, duplicateDistance);
    }

    public static bool AreNamesakes(Slot a, Slot b) =>
        (a.Style.DuplicateDistance > 0 || b.Style.DuplicateDistance > 0) && ReadAlike(a, b);

    /// <summary>A street may change its type on the way, but LUXEMBOURG is not Luxembourg.</summary>
    public static bool ReadAlike(Slot a, Slot b) => a.Kind == FeatureKind.Line && b.Kind == FeatureKind.Line
        ? a.Text.Equals(b.Text, StringComparison.OrdinalIgnoreCase)
        : a.Text == b.Text;

    /// <summary>
    /// The most that each slot asks of any of the others. Two labels that are each this far from a line cannot meet across it.
    /// </summary>
    public static double[] MostAskedBy(IReadOnlyList<Slot> slots)
    {
        var asked = new double[slots.Count];
        Dictionary<string, int> firstWithText = new(StringComparer.OrdinalIgnoreCase);
        var keepsNamesApart = slots.Any(slot => slot.Style.DuplicateDistance > 0);
        for (var i = 0; i < asked.Length; i++)
        {
            asked[i] = slots[i].Style.Padding;
            if (keepsNamesApart && !firstWithText.TryAdd(slots[i].Text, i))
            {
                var first = firstWithText[slots[i].Text];
                asked[i] = Math.Max(asked[i], slots[i].Style.DuplicateDistance);
                asked[first] = Math.Max(asked[first], slots[first].Style.DuplicateDistance);
            }
        }

        return asked;
    }
}
