using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>What a page of an atlas asks of its names, beyond what a sheet does.</summary>
internal static class PageRanks
{
    /// <summary>Above landmarks and shops, and below the districts and settlements.</summary>
    private const double StreetPriority = 7;

    /// <summary>Paths and service roads have less, and so has a street that a style wants to come last.</summary>
    private const double LeastRaised = 4;

    /// <summary>Scales a street's own priority to a fraction, so that the raised ones keep their order.</summary>
    private const double OwnShare = 0.1;

    /// <summary>The share of its name that may run past the ends of a short street, unless its style says.</summary>
    private const double StreetOverrun = 0.5;

    /// <summary>
    /// A reader who follows a street onto a page must find its name there, so its longest stretch ranks higher.
    /// </summary>
    public static void RaiseStreets(List<OwnedSlot> slots, MapPage page, Objective objective)
    {
        var streets = slots.Index().Where(each => IsStreet(each.Item.Slot)).ToLookup(each => each.Item.Slot.Text);
        foreach (var street in streets.Where(street => street.All(each => each.Item.Slot.Pin is null)))
        {
            var raisable = street.Where(each => each.Item.Slot.Rank.Priority is >= LeastRaised and <= StreetPriority);
            var longestFirst = raisable.OrderByDescending(each => (each.Item.Slot.Geometry.Length, each.Item.Slot.Key));
            foreach (var (index, owned) in longestFirst.Take(1))
                slots[index] = owned with { Slot = Raised(owned.Slot, page, objective) };
        }
    }

    /// <summary>
    /// Whether it is the corner of an area that only just reaches into the overlap. Its name would stand on other
    /// features and point at the neatline, while the neighbouring page has room for it.
    /// </summary>
    public static bool IsSliver(Slot slot, MapPage page)
    {
        if (slot is not { Kind: FeatureKind.Area, Pin: null, IsDemanded: false })
            return false;

        var bounds = Rect.Of(slot.Geometry);
        var isCut = !page.Neatline.Grow(-1).Contains(bounds);
        return isCut && !page.Core.Meets(bounds) && slot.Geometry.Area < slot.Width * slot.Height;
    }

    /// <summary>A short street needs a label to be in the index. A stub in the overlap has one next door.</summary>
    private static Slot Raised(Slot slot, MapPage page, Objective objective)
    {
        var mayOverrun = objective == Objective.Readable && slot.Style.Overrun is null
            && slot.Geometry.Length < slot.Width && page.Core.Contains(slot.X, slot.Y);
        return slot with
        {
            Rank = slot.Rank with { Priority = StreetPriority + OwnShare * slot.Rank.Priority },
            Style = mayOverrun ? slot.Style with { Overrun = StreetOverrun } : slot.Style,
        };
    }

    private static bool IsStreet(Slot slot) =>
        slot is { Kind: FeatureKind.Line, Class: "highway", Style.Role: Role.Name };
}
