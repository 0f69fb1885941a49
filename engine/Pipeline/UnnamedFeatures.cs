using MapLabel.Engine.Maps;

namespace MapLabel.Engine.Pipeline;

/// <summary>How many features have no name, and the first of them by their ids.</summary>
internal sealed class UnnamedFeatures
{
    /// <summary>The field that marks a feature whose reader has taken its name away, and has reported why.</summary>
    public const string NameLeftOut = "maplabel:name_left_out";

    /// <summary>An OpenStreetMap extract has millions, which no reader of a report wants listed.</summary>
    private const int MostListed = 1000;

    private readonly List<FeatureCard> first = [];
    private FeatureCard? last;

    public int Count { get; set; }

    /// <summary>By layer, and then with shorter ids first, so that numbers are in order.</summary>
    public static int Compare(string layer, string id, string otherLayer, string otherId)
    {
        var order = string.CompareOrdinal(layer, otherLayer);
        if (order == 0)
            order = id.Length - otherId.Length;
        return order != 0 ? order : string.CompareOrdinal(id, otherId);
    }

    public void Add(FeatureCard feature)
    {
        Count++;
        Offer(feature);
    }

    public void AddUnlessReported(MapFeature feature)
    {
        if (!feature.Fields.ContainsKey(NameLeftOut))
            Add(feature);
    }

    /// <summary>Lists the feature if it is among the first, without counting it.</summary>
    public void Offer(FeatureCard feature)
    {
        if (last is null || Compare(feature, last) < 0)
            first.Add(feature);
        if (first.Count == 2 * MostListed)
            Trim();
    }

    /// <summary>Lets go of all but the first, and returns those in order.</summary>
    public IReadOnlyList<FeatureCard> Trim()
    {
        first.Sort(Compare);
        if (first.Count > MostListed)
        {
            first.RemoveRange(MostListed, first.Count - MostListed);
            last = first[^1];
        }

        return first;
    }

    private static int Compare(FeatureCard a, FeatureCard b) => Compare(a.Layer, a.Id, b.Layer, b.Id);
}
