namespace MapLabel.Engine.Maps;

/// <summary>The features that share a guideline. The layer counts, since its name is often all that says what they are.</summary>
internal readonly record struct FeatureClass(string Layer, FeatureKind Kind, string Class, string Type)
{
    public static FeatureClass Of(MapFeature feature) => new(feature.Layer, feature.Kind, feature.Class, feature.Type);
}
