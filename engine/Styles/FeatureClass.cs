using MapLabel.Engine.Maps;

namespace MapLabel.Engine.Styles;

/// <summary>The features that share a guideline. The layer counts, since its name is often all that says what they are.</summary>
internal readonly record struct FeatureClass(string Layer, FeatureKind Kind, string Class, string Type)
{
    public static FeatureClass Of(MapFeature feature) => new(feature.Layer, feature.Kind, feature.Class, feature.Type);

    /// <summary>The scene's classes, in an order that does not depend on its rows.</summary>
    public static FeatureClass[] In(Scene scene)
    {
        var found = new HashSet<FeatureClass>();
        FeatureClass? last = null;
        foreach (var feature in scene.Features)
        {
            var current = Of(feature);
            if (current != last)
                found.Add(current);
            last = current;
        }
        return [.. found.OrderBy(each => $"{each.Layer}\n{(int)each.Kind}\n{each.Class}\n{each.Type}", StringComparer.Ordinal)];
    }
}
