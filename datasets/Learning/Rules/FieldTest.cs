using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>Where two rules test one class, the later sort of test wins.</summary>
internal enum TestSort { Present, AtLeast, AtMost, Equal }

/// <summary>One test of a feature's field, or of a number that rules know by name, such as its importance.</summary>
/// <param name="IsField">False for a condition of its own.</param>
internal sealed record FieldTest(string Name, bool IsField, TestSort Sort, string Text = "", double Limit = 0)
    : IComparable<FieldTest>
{
    public const string Importance = "importance";

    /// <summary>The test without its name, as a rule writes it.</summary>
    public string Json => Sort switch
    {
        TestSort.Present => """{ "not": null }""",
        TestSort.AtLeast => string.Create(CultureInfo.InvariantCulture, $$"""{ "min": {{Limit}} }"""),
        TestSort.AtMost => string.Create(CultureInfo.InvariantCulture, $$"""{ "max": {{Limit}} }"""),
        _ => Setting.JsonOf(Text),
    };

    /// <summary>What rules can ask of a feature beside its sort, each as text and, if it is one, as a number.</summary>
    public static IEnumerable<Fact> FactsOf(MapFeature feature)
    {
        foreach (var (name, value) in feature.Fields)
        {
            if (TextTemplate.TextOf(value) is { } text)
                yield return new Fact(name, IsField: true, text.Trim().ToLowerInvariant(), FieldValues.NumberOf(value));
        }

        if (feature.Importance is { } importance)
            yield return new Fact(Importance, IsField: false, "", importance);
        if (feature.Kind == FeatureKind.Area)
            yield return new Fact("area", IsField: false, "", feature.Geometry.Area);
    }

    public bool Passes(Fact fact) => fact.Name == Name && fact.IsField == IsField && Sort switch
    {
        TestSort.AtLeast => fact.Number >= Limit,
        TestSort.AtMost => fact.Number <= Limit,
        TestSort.Equal => fact.Text == Text,
        _ => true,
    };

    /// <summary>Of two limits on one number the narrower is the later, so that ranges nest.</summary>
    public int CompareTo(FieldTest? other)
    {
        var order = (Sort, IsField).CompareTo((other!.Sort, other.IsField));
        if (order == 0)
            order = string.CompareOrdinal(Name, other.Name);
        if (order == 0)
            order = Sort == TestSort.AtMost ? other.Limit.CompareTo(Limit) : Limit.CompareTo(other.Limit);
        return order != 0 ? order : string.CompareOrdinal(Text, other.Text);
    }
}

internal readonly record struct Fact(string Name, bool IsField, string Text, double? Number);
