using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Work;

/// <summary>The need for one label: a point, an area's main part, or one repeat interval of a line.</summary>
internal sealed record Slot
{
    /// <summary>A hash of the content, unique within the map, so that it outlives a change of rows or ids.</summary>
    public required ulong Key { get; set; }

    public required FeatureKind Kind { get; init; }

    /// <summary>A Point, a LineString or MultiLineString, or a Polygon.</summary>
    public required Geometry Geometry { get; init; }

    /// <summary>The name, with its white space tidied and its capitals applied. It reads without marks.</summary>
    public required string Text { get; init => (field, MarkedText) = (PartMarks.Strip(value), value); }

    /// <summary>The same as it was given, with the marks of its parts if it is in mixed type.</summary>
    public string MarkedText { get; private init; } = "";

    public required LabelStyle Style { get; init; }

    public string Class { get; init; } = "";

    public string Type { get; init; } = "";

    public Rank Rank { get; init; } = new(Priority: 0, Importance: 1);

    /// <summary>What its label counts for among its near equals.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Whether it is a point whose symbol gives way to names of higher rank.</summary>
    public bool SymbolYields { get; init; }

    /// <summary>A spot on the feature, which decides its tile.</summary>
    public double X { get; init; }

    public double Y { get; init; }

    /// <summary>No candidate leaves this rectangle, which is how the plan knows what can meet at a seam.</summary>
    public Rect Reach { get; set; }

    /// <summary>The size of the plain label.</summary>
    public double Width { get; init; }

    public double Height { get; init; }

    /// <summary>The user gave the size, so the text cannot be fitted.</summary>
    public bool FixedSize { get; init; }

    public FeatureValues Values { get; init; } = FeatureValues.None;

    /// <summary>So many higher slots of its layer are tried that its style's limit leaves it out.</summary>
    public bool IsOverLimit { get; init; }

    /// <summary>It is not tried, as <see cref="Heaps"/> explains.</summary>
    public bool IsDeepInHeap { get; init; }

    public Pin? Pin { get; init; }

    /// <summary>An area so much larger than its label that advice on the position can matter.</summary>
    public bool HasRoomToChoose { get; init; }

    /// <summary>Whether the feature was in the earlier result, with or without a label.</summary>
    public bool WasInEarlierResult { get; init; }

    public EarlierLabel? Earlier { get; init; }

    /// <summary>Its label on an earlier web map.</summary>
    public EarlierLife? Life => Earlier?.Life;

    /// <summary>On a web map, what it shares with the other slots of a line that was cut beforehand.</summary>
    public ulong? Root { get; init; }

    /// <summary>On a web map, how its name is set at each zoom. The slot's own text and style are the last of them.</summary>
    public ZoomLook[] Looks { get; init; } = [];

    /// <summary>That of its feature. Labels of different editions never meet.</summary>
    public int Edition { get; init; }

    /// <summary>
    /// The higher rank comes first, then the heavier. Equals are in an order that their content fixes.
    /// </summary>
    public static int ByRank(Slot a, Slot b)
    {
        var order = b.Rank.CompareTo(a.Rank);
        if (order == 0)
            order = b.Weight.CompareTo(a.Weight);
        return order != 0 ? order : a.Key.CompareTo(b.Key);
    }

    public Omission Omit(FeatureCard feature, OmissionReason reason, IReadOnlyList<FeatureCard> blockedBy) =>
        new(feature, reason, X, Y, blockedBy) { Rank = Rank };

    /// <summary>Whether the user asked for its label, which it then gets at almost any cost.</summary>
    public bool IsDemanded => Rank == Rank.OfDemand;

    /// <summary>Whether it is an area whose label stands beside it, as a point's does.</summary>
    public bool IsNamedBeside => Kind == FeatureKind.Area && Style.AreaPlacement == AreaPlacement.Outside;

    /// <summary>Whether the area network could improve on its position.</summary>
    public bool WantsAreaAdvice =>
        HasRoomToChoose && Pin is null && Style.AreaPlacement is AreaPlacement.Center or AreaPlacement.UpperLeft;
}
