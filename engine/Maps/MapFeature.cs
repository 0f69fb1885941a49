using System.Collections.ObjectModel;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Maps;

/// <summary>A label's centre in map pixels, and its angle in degrees anticlockwise, as the user fixed them.</summary>
internal sealed record Pin(double X, double Y, double? Angle = null)
{
    /// <summary>How the label is lettered. Null gives it the first form of its name.</summary>
    public TypeSetting? Setting { get; init; }

    /// <summary>
    /// Whether the label had some lettering that is not known, and is to be found among its candidates.
    /// </summary>
    public bool SeeksSetting { get; init; }
}

/// <summary>Geometry that still lies in a store's bytes. Most features of a large map are never unpacked.</summary>
internal interface IPackedGeometry
{
    Geometry Unpack();

    /// <summary>Its place if it is a single point, which costs far less than unpacking.</summary>
    (double X, double Y)? OnlyPoint();
}

/// <summary>A feature in map pixels, with y up and the origin at the frame's lower left corner.</summary>
internal sealed record MapFeature : FeatureCard
{
    private Geometry? unpacked;

    /// <summary>Not empty, finite, and single or multi-part of its kind. It may run beyond the frame.</summary>
    public Geometry Geometry { get => unpacked ??= Packed!.Unpack(); init => unpacked = value; }

    /// <summary>Given in place of <see cref="Geometry"/>.</summary>
    public IPackedGeometry? Packed { private get; init; }

    /// <summary>The broad sort of feature, such as <c>highway</c> or <c>amenity</c>. Empty if unknown.</summary>
    public string Class { get; init; } = "";

    /// <summary>The narrow sort within the class, such as <c>residential</c> or <c>cafe</c>. Empty if unknown.</summary>
    public string Type { get; init; } = "";

    /// <summary>Its rank within its priority, on the <see cref="ImportanceScale"/>. Null if nothing tells.</summary>
    public double? Importance { get; init; }

    /// <summary>What its label counts for, where labels are counted.</summary>
    public double Weight { get; init; } = 1;

    public FeatureValues Values { get; init; } = FeatureValues.None;

    /// <summary>A contour's height, once it is styled.</summary>
    public double? Elevation => Values.Elevation;

    public Pin? Pin { get; init; }

    /// <summary>The user asked for this label to be left out.</summary>
    public bool Hidden { get; init; }

    /// <summary>To its labels in every role.</summary>
    public IReadOnlyList<Correction> Corrections { get; init; } = [];

    public double? LabelWidth { get; init; }

    public double? LabelHeight { get; init; }

    /// <summary>For style rules and text templates. Keys ignore case; values are strings, doubles or booleans.</summary>
    public IReadOnlyDictionary<string, object> Fields { get; init; } = ReadOnlyDictionary<string, object>.Empty;

    /// <summary>Where its labels stood in an earlier result. Null if it was not in that result; empty if it had none.</summary>
    public IReadOnlyList<EarlierLabel>? Earlier { get; init; }

    /// <summary>The priority with which it was left out of an earlier result, if that is known.</summary>
    public double? OmittedAtPriority { get; init; }

    /// <summary>On a web map, how its name is set at each zoom. Empty on a sheet, and if it is never named.</summary>
    public IReadOnlyList<ZoomLook> Looks { get; init; } = [];

    /// <summary>Only a readable map ranks by importance. The other objectives count labels.</summary>
    public Rank RankUnder(Objective objective) =>
        new(Priority ?? Style.Priority, objective == Objective.Readable ? Importance ?? 1 : 1);

    /// <summary>Whether it has had its turn in an earlier result. With a higher priority it gets another.</summary>
    public bool WasInEarlierResult() => Earlier is not null && !(OmittedAtPriority < (Priority ?? Style.Priority));

    /// <summary>The corrections to the labels that it is now styled for.</summary>
    public IEnumerable<Correction> OwnCorrections() => Corrections.Where(correction => correction.Role == Style.Role);

    /// <summary>Its place if it is a single point.</summary>
    public (double X, double Y)? OnlyPoint() => unpacked switch
    {
        null => Packed!.OnlyPoint(),
        Point point => (point.X, point.Y),
        _ => null,
    };
}

/// <summary>A label of an earlier result: its centre in today's map pixels, and its angle in degrees.</summary>
internal sealed record EarlierLabel(
    double X, double Y, double Angle, double FontSize, Fitting Fitting, int LineCount, double LetterSpacing = 0)
{
    public Role Role { get; init; }

    public bool WasPinned { get; init; }

    /// <summary>Null unless it is of a web map. Its place is then its last anchor.</summary>
    public EarlierLife? Life { get; init; }

    public EarlierLabel Shifted(double right, double up) => this with
    {
        X = X + right,
        Y = Y + up,
        Life = Life is null ? null : Life with { Stages = [.. Life.Stages.Select(stage => stage.Shifted(right, up))] },
    };
}
