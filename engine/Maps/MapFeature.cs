using System.Collections.ObjectModel;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Maps;

internal enum FeatureKind { Point, Line, Area }

/// <summary>A label's centre in map pixels, and its angle in degrees anticlockwise, as the user fixed them.</summary>
internal sealed record Pin(double X, double Y, double? Angle = null);

/// <summary>A feature in map pixels, with y up and the origin at the frame's lower left corner.</summary>
internal sealed record MapFeature
{
    public required string Layer { get; init; }

    public required string Id { get; init; }

    /// <summary>Whether the id is written back as a JSON number.</summary>
    public bool IdIsNumber { get; init; }

    /// <summary>The name as given. A feature without one is only drawn.</summary>
    public string? Text { get; init; }

    public required FeatureKind Kind { get; init; }

    /// <summary>Not empty, finite, and single or multi-part of <see cref="Kind"/>. It may run beyond the frame.</summary>
    public required Geometry Geometry { get; init; }

    /// <summary>The broad sort of feature, such as <c>highway</c> or <c>amenity</c>. Empty if unknown.</summary>
    public string Class { get; init; } = "";

    /// <summary>The narrow sort within the class, such as <c>residential</c> or <c>cafe</c>. Empty if unknown.</summary>
    public string Type { get; init; } = "";

    /// <summary>The feature's own priority from 0 to 10, which wins over its style's.</summary>
    public double? Priority { get; init; }

    public double Importance { get; init; } = 1;

    public Pin? Pin { get; init; }

    /// <summary>The user asked for this label to be left out.</summary>
    public bool Hidden { get; init; }

    public double? LabelWidth { get; init; }

    public double? LabelHeight { get; init; }

    /// <summary>
    /// The source's fields, for style rules and text templates. Keys ignore case; values are strings, doubles or booleans.
    /// </summary>
    public IReadOnlyDictionary<string, object> Fields { get; init; } = ReadOnlyDictionary<string, object>.Empty;

    /// <summary>Features that look alike share one instance.</summary>
    public LabelStyle Style { get; init; } = LabelStyle.Default;

    /// <summary>
    /// Where this feature's labels stood in an earlier result. Null if it was not in that result; empty if it had no label.
    /// </summary>
    public IReadOnlyList<EarlierLabel>? Earlier { get; init; }
}

/// <summary>A label of an earlier result: its centre in today's map pixels, and its angle in degrees.</summary>
internal sealed record EarlierLabel(
    double X, double Y, double Angle, double FontSize, Fitting Fitting, int LineCount, double LetterSpacing = 0);
