using MapLabel.Engine.Api;
using NetTopologySuite.Geometries;

namespace MapLabel;

/// <summary>A point, line or area to be named. One without a name is only something for labels to avoid.</summary>
public sealed class LabelFeature
{
    private const double LargestLabel = 10_000;

    /// <summary>Makes a feature.</summary>
    /// <param name="geometry">In pixels, with y up. It may be invalid, have several parts, or run beyond the frame.</param>
    /// <param name="text">The name, or null.</param>
    /// <exception cref="ArgumentNullException">The geometry is null.</exception>
    public LabelFeature(Geometry geometry, string? text)
    {
        ArgumentNullException.ThrowIfNull(geometry);
        (Geometry, Text) = (geometry, text);
    }

    /// <summary>The geometry as it was given. A mixed collection stands for its members of the highest dimension.</summary>
    public Geometry Geometry { get; }

    /// <summary>The name as it was given, of at most 1,000 characters. A style's <c>text</c> template takes its place.</summary>
    public string? Text { get; }

    /// <summary>Your own key. It also decides between features that are otherwise equal, as their order does without it.</summary>
    public string? Id { get; init; }

    /// <summary>What a style's rules match with <c>layer</c>. Lines are joined only within a layer.</summary>
    public string? Layer { get; init; }

    /// <summary>Values for a style's rules and templates. Keys ignore case, and values are strings, numbers, booleans or null.</summary>
    public IReadOnlyDictionary<string, object?>? Fields { get; init; }

    /// <summary>From 0 to 10. No label is given up for labels of a lower priority. Null leaves it to the style.</summary>
    public double? Priority { get; init => field = Arguments.InRange(value, 0, 10, nameof(Priority)); }

    /// <summary>
    /// The label's rank within its priority, from 1e-6 to 1e12. The default is 1. On a readable map, no label is given
    /// up for labels of half its importance or less. Under the other objectives, it is the label's weight in a sum.
    /// </summary>
    public double Importance { get; init => field = Arguments.InRange(value, 1e-6, 1e12, nameof(Importance)).Value; } = 1;

    /// <summary>Fixes the label's centre. Other labels give way to it.</summary>
    public Coordinate? Pin { get; init; }

    /// <summary>Fixes the angle of a label that has a <see cref="Pin"/>, in degrees anticlockwise from -360 to 360.</summary>
    public double? PinAngle { get; init => field = Arguments.InRange(value, -360, 360, nameof(PinAngle)); }

    /// <summary>The width in pixels of a point's label that you measure yourself, from 0.01 to 10,000.</summary>
    public double? LabelWidth { get; init => field = Arguments.InRange(value, 0.01, LargestLabel, nameof(LabelWidth)); }

    /// <summary>The height in pixels of a point's label that you measure yourself, from 0.01 to 10,000.</summary>
    public double? LabelHeight { get; init => field = Arguments.InRange(value, 0.01, LargestLabel, nameof(LabelHeight)); }
}
