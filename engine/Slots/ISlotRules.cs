using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>What the making of slots needs to know of the map's scales.</summary>
internal interface ISlotRules
{
    /// <summary>
    /// If so, lines are cut into intervals at once, and a group of islands is widened to hold its name.
    /// </summary>
    bool HasOneScale { get; }

    /// <summary>Whether a styled feature's name may show at any of the map's scales.</summary>
    bool IsShown(MapFeature feature);

    /// <summary>An area with its type grown to suit its size, as far as its style lets it.</summary>
    /// <param name="size">In square px.</param>
    MapFeature SizedFor(MapFeature area, double size);

    /// <summary>
    /// A line, named only at the scales at which it has its <c>minLength</c>. Null if it has at none.
    /// </summary>
    /// <param name="length">Of all its pieces, in px.</param>
    MapFeature? WhileLongEnough(MapFeature line, double length);

    /// <summary>On a web map, the slots of a whole line that had labels in an earlier result.</summary>
    List<Slot> CutAtEarlierLabels(Slot line, List<EarlierLabel> labels);

    /// <summary>In degrees anticlockwise. Zero on a map that has no place on the Earth.</summary>
    double AngleOfParallelAt(double x, double y);
}
