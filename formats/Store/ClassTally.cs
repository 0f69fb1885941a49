using MapLabel.Engine.Maps;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>Numbers the classes of a store's features, and counts their names.</summary>
internal sealed class ClassTally
{
    private readonly Numbering<FeatureClass> numbers = new();

    /// <param name="first">They get the first numbers, in this order.</param>
    public ClassTally(IEnumerable<FeatureClass> first)
    {
        foreach (var each in first)
            NumberOf(each);
    }

    /// <summary>By number.</summary>
    public List<ClassCensus> Census { get; } = [];

    /// <summary>Returns the number of its class.</summary>
    public int Count(MapFeature feature)
    {
        var number = NumberOf(FeatureClass.Of(feature));
        Census[number].Count(feature.Text, feature.Priority);
        return number;
    }

    /// <summary>Returns the number of its class.</summary>
    public int Add(ClassCensus more)
    {
        var number = NumberOf(more.Class);
        Census[number] = Census[number].Plus(more);
        return number;
    }

    private int NumberOf(FeatureClass features)
    {
        var number = numbers.Of(features);
        if (number == Census.Count)
            Census.Add(new ClassCensus(features));
        return number;
    }
}
