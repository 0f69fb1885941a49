using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Maps;

internal enum FeatureKind { Point, Line, Area }

/// <summary>What results say of a feature. This much of it travels with its labels.</summary>
internal record FeatureCard
{
    /// <summary>Its id in the feature store: unique within the map, and the same at every zoom.</summary>
    public ulong Key { get; init; }

    public required string Layer { get; init; }

    /// <summary>The user's id, or else the number of its row.</summary>
    public required string Id { get; init; }

    /// <summary>Whether the id is written back as a JSON number.</summary>
    public bool IdIsNumber { get; init; }

    /// <summary>The name as given. A feature without one is only drawn.</summary>
    public string? Text { get; init; }

    public required FeatureKind Kind { get; init; }

    /// <summary>The feature's own priority from 0 to 10, which wins over its style's.</summary>
    public double? Priority { get; init; }

    /// <summary>Features that look alike share one instance.</summary>
    public LabelStyle Style { get; init; } = LabelStyle.Default;

    /// <summary>On a web map in several languages, the number of the one that it is named in.</summary>
    public int Edition { get; init; }

    /// <summary>On the card of a corrected label, the number of its correction.</summary>
    public int? Correction { get; init; }

    /// <summary>Whether another label stands for it in the report.</summary>
    public bool IsExtra => Style.IsExtra || Edition > 0;
}
