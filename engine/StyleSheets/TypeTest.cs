using MapLabel.Engine.Maps;

namespace MapLabel.Engine.StyleSheets;

/// <summary>What a rule asks of the type. A capital has two: "capital", and the one in its <c>place</c> field.</summary>
internal sealed class TypeTest(Func<object?, bool> passes)
{
    private const string Capital = "capital";

    private static readonly string[] Settlements = ["city", "town", "village"];

    /// <summary>A test that lets an unheard-of type pass names the types to leave out, and then either type counts.</summary>
    private readonly bool excludes = passes("any other type");

    public static bool DependsOnFeature(FeatureClass features) => features is { Class: "place", Type: Capital };

    public bool MayCover(FeatureClass features) =>
        passes(features.Type) || (!excludes && DependsOnFeature(features) && Array.Exists(Settlements, type => passes(type)));

    /// <summary>For a feature of a class that it may cover.</summary>
    public bool Match(MapFeature feature)
    {
        if (feature is not { Type: Capital, Class: "place" })
            return true;
        if (feature.Fields.GetValueOrDefault("place") is not string settlement)
            return passes(Capital);
        return excludes ? passes(settlement) : passes(Capital) || passes(settlement);
    }
}
