using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>
/// The values that one field has among some features. It keeps those with the least hashes, so that the sample does
/// not depend on the order of the rows, and is complete where the values are few.
/// </summary>
internal sealed class FieldSample
{
    private const int MostValues = 24;

    private readonly SortedList<ulong, object> values = [];

    public long Count { get; private set; }

    /// <summary>How often it holds the feature's name.</summary>
    public long AsName { get; private set; }

    public long Numbers { get; private set; }

    /// <summary>Texts that read as numbers.</summary>
    public long Numerals { get; private set; }

    public double Least { get; private set; } = double.MaxValue;

    public double Most { get; private set; } = double.MinValue;

    public IList<object> Values => values.Values;

    public bool IsComplete { get; private set; } = true;

    public void Add(object value, bool isName)
    {
        Count++;
        AsName += isName ? 1 : 0;
        if (FieldValues.NumberOf(value) is { } number)
        {
            Numbers += value is double ? 1 : 0;
            Numerals += value is double ? 0 : 1;
            Least = Math.Min(Least, number);
            Most = Math.Max(Most, number);
        }

        var hash = value is double exact ? default(ContentHash).With(exact) : default(ContentHash).With($"{value}");
        Keep(hash.Value, value);
    }

    public void Add(FieldSample other)
    {
        Count += other.Count;
        AsName += other.AsName;
        Numbers += other.Numbers;
        Numerals += other.Numerals;
        Least = Math.Min(Least, other.Least);
        Most = Math.Max(Most, other.Most);
        IsComplete &= other.IsComplete;
        foreach (var (hash, value) in other.values)
            Keep(hash, value);
    }

    private void Keep(ulong hash, object value)
    {
        if (!values.TryAdd(hash, value) || values.Count <= MostValues)
            return;
        values.RemoveAt(MostValues);
        IsComplete = false;
    }
}

/// <summary>The fields of one class's features.</summary>
internal sealed class ClassSurvey(FeatureClass features)
{
    public FeatureClass Class => features;

    public long Count { get; set; }

    public long Named { get; set; }

    public Dictionary<string, FieldSample> Fields { get; } = [];

    /// <summary>A named feature if there is one, and the same whatever the order of the rows.</summary>
    public MapFeature? Example { get; set; }
}

/// <summary>What a map really has: its classes, and their fields and values.</summary>
internal static class FieldSurvey
{
    public static async Task<List<ClassSurvey>> TakeAsync(IFeatureStore map, CancellationToken cancellation)
    {
        var surveys = map.Classes.Select(census => new ClassSurvey(census.Class)).ToList();
        var byClass = surveys.ToDictionary(survey => survey.Class);
        for (var cell = 0; cell < map.Cells.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var feature in await map.ReadAsync(cell, filter: null, cancellation))
                Add(byClass[FeatureClass.Of(feature)], feature);
        }

        return surveys;
    }

    private static void Add(ClassSurvey survey, MapFeature feature)
    {
        survey.Count++;
        survey.Named += feature.Text is null ? 0 : 1;
        if (survey.Example is not { } example || Precedence(feature).CompareTo(Precedence(example)) < 0)
            survey.Example = feature;

        foreach (var (name, value) in feature.Fields)
        {
            if (TextTemplate.TextOf(value) is not { } text)
                continue;
            if (!survey.Fields.TryGetValue(name, out var sample))
                survey.Fields[name] = sample = new FieldSample();
            sample.Add(value, isName: text == feature.Text);
        }
    }

    /// <summary>The least important is the first that the built-in look would hide.</summary>
    private static (bool, double, ulong) Precedence(MapFeature feature) =>
        (feature.Text is null, feature.Importance ?? 0, feature.Key);
}
