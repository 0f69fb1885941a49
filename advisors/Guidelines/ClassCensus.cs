using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Guidelines;

/// <summary>How many of a class's features have a name, and the highest priority among them.</summary>
internal sealed class ClassCensus(FeatureClass features)
{
    private int numbered;

    public FeatureClass Class => features;

    public int Named { get; private set; }

    public double Priority { get; private set; }

    /// <summary>Areas of no stated sort that are named by numbers, as the lots of a cadastral sheet are.</summary>
    public bool LooksLikeParcels => features is { Kind: FeatureKind.Area, Class: "", Type: "" } && numbered > Named * 0.8;

    /// <summary>The most numerous first, whatever the order of the rows.</summary>
    public static IEnumerable<ClassCensus> Of(Scene scene)
    {
        var all = new Dictionary<FeatureClass, ClassCensus>();
        ClassCensus? census = null;
        foreach (var feature in scene.Features)
        {
            var features = FeatureClass.Of(feature);
            if (census?.Class != features && !all.TryGetValue(features, out census))
                all[features] = census = new ClassCensus(features);
            if (feature.Text is null)
                continue;
            census.Named++;
            census.numbered += feature.Text is [>= '0' and <= '9', ..] ? 1 : 0;
            census.Priority = Math.Max(census.Priority, feature.Priority ?? LabelStyle.Default.Priority);
        }

        // With no name in the whole map, a style's template is yet to give them.
        if (all.Values.All(each => each.Named == 0))
            all.Values.ToList().ForEach(each => each.Named = 1);
        return all.Values.OrderByDescending(each => each.Named)
            .ThenBy(each => $"{each.Class.Layer}\n{(int)each.Class.Kind}\n{each.Class.Class}\n{each.Class.Type}", StringComparer.Ordinal);
    }
}
