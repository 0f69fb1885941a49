using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>The kinds of geometry that a rule names. Landmarks are mapped as either points or areas.</summary>
internal enum Kinds { PointOrArea, Point, Line, Area }

/// <summary>
/// The features that a learnt rule is for. Conditions have one order, from the general to the particular, and later
/// rules win. So the rules for different keys can be learnt apart and written together.
/// </summary>
internal sealed record Condition(Kinds? Kind = null, string? Layer = null, string? Class = null, string? Type = null)
    : IComparable<Condition>
{
    public static Condition Any { get; } = new();

    public FieldTest? Test { get; init; }

    public FieldTest? SecondTest { get; init; }

    /// <summary>
    /// It tests no field, and yet comes after all that do. So "capitals" can be an exception to "by population".
    /// </summary>
    public bool IsLast { get; init; }

    /// <summary>How narrowly it picks a sort of feature.</summary>
    public int Depth =>
        (Kind is null ? 0 : 1) + (Layer is null ? 0 : 2) + (Class is null ? 0 : 4) + (Type is null ? 0 : 8);

    public int Parts => int.PopCount(Depth);

    private int Stage => IsLast ? 3 : SecondTest is not null ? 2 : Test is not null ? 1 : 0;

    /// <summary>The sorts that a feature belongs to, from all features down to its type.</summary>
    /// <param name="byLayer">False for a map of one layer, whose name is only that of its file.</param>
    public static IEnumerable<Condition> Round(FeatureClass sort, bool byLayer)
    {
        var broad = sort.Class.Length > 0 ? sort.Class : null;
        var narrow = sort.Type.Length > 0 ? sort.Type : null;
        Condition[] sorts = [Any, new(Class: broad), new(Class: broad, Type: narrow)];
        Condition[] layers = byLayer
            ? [new(Layer: sort.Layer), new(Layer: sort.Layer, Class: broad), new(Layer: sort.Layer, Type: narrow)]
            : [];
        var all = sorts.Concat(layers)
            .SelectMany(condition => new[] { condition, condition with { Kind = Only(sort.Kind) } });
        return (sort.Kind == FeatureKind.Line ? all : all.Append(new Condition(Kinds.PointOrArea))).Distinct();
    }

    /// <summary>Without its tests.</summary>
    public bool Covers(FeatureClass sort) =>
        (Kind is null || Kind == Only(sort.Kind) || (Kind == Kinds.PointOrArea && sort.Kind != FeatureKind.Line))
        && Allows(Layer, sort.Layer) && Allows(Class, sort.Class) && Allows(Type, sort.Type);

    public bool Holds(MapFeature feature, Func<MapFeature, Fact[]> factsOf) => Covers(FeatureClass.Of(feature))
        && (Test is null || factsOf(feature).Any(Test.Passes))
        && (SecondTest is null || factsOf(feature).Any(SecondTest.Passes));

    public int CompareTo(Condition? other)
    {
        var order = (Stage, Depth, Test, SecondTest, Kind)
            .CompareTo((other!.Stage, other.Depth, other.Test, other.SecondTest, other.Kind));
        if (order == 0)
            order = string.CompareOrdinal(Layer, other.Layer);
        if (order == 0)
            order = string.CompareOrdinal(Class, other.Class);
        return order != 0 ? order : string.CompareOrdinal(Type, other.Type);
    }

    private static Kinds Only(FeatureKind kind) =>
        kind switch { FeatureKind.Point => Kinds.Point, FeatureKind.Line => Kinds.Line, _ => Kinds.Area };

    private static bool Allows(string? wanted, string value) =>
        wanted is null || wanted.Equals(value, StringComparison.OrdinalIgnoreCase);
}
