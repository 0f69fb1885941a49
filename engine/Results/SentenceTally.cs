using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Engine.Results;

/// <summary>A label that does not do what a sentence asks.</summary>
/// <param name="Why">What it does instead, as the rest of a sentence that starts with its name.</param>
internal sealed record Offender(string Layer, string Id, bool IdIsNumber, string Text, string Why);

/// <summary>What one sentence did in a part of the map.</summary>
internal sealed record SentenceCount
{
    /// <summary>The features on which some key of its rules is in force.</summary>
    public long Features { get; set; }

    /// <summary>The features that met its rules, but whose later rules set all of those keys otherwise.</summary>
    public long Overridden { get; set; }

    /// <summary>Whether it does something to a feature that has no label, such as leaving that out.</summary>
    public bool ActsWithoutLabel { get; set; }

    public long Labels { get; set; }

    public long Obeyed { get; set; }

    /// <summary>The first of those that do not obey, by layer and id.</summary>
    public List<Offender> Offenders { get; init; } = [];

    /// <summary>The names that it concerns, but that found no room.</summary>
    public long Omitted { get; set; }

    /// <summary>The first of those.</summary>
    public List<Offender> Omissions { get; init; } = [];

    /// <summary>Whether it ranks those names, or can be what left them out.</summary>
    public bool BearsOnOmissions { get; set; }
}

/// <summary>Counts what each sentence did, by its number. Tallies add up to the same in any order.</summary>
internal sealed class SentenceTally
{
    private const int MostOffenders = 200;

    /// <summary>Beside the feature's own paint, these show even where no label does.</summary>
    private static readonly string[] KeysWithoutLabel =
    [
        "minZoom", "maxZoom", "minLength", "maxLabels", "require", "keepOut",
        "symbolRadius", "icon", "iconSize", "symbolWithoutLabel",
    ];

    public SortedDictionary<uint, SentenceCount> Counts { get; init; } = [];

    /// <param name="styles">
    /// The feature as it is styled: once on a sheet, and for each span of zooms on a web map.
    /// </param>
    public void AddFeature(MapFeature stored, IReadOnlyList<MapFeature> styles)
    {
        var isNamed = !Names.IsBlank(stored.Text) || styles.Any(styled => !Names.IsBlank(styled.Text));
        var met = styles.SelectMany(styled => styled.Style.Citations.Select(citation => (styled, citation)));
        foreach (var same in met.GroupBy(each => each.citation.Sentence))
        {
            var keys = same.SelectMany(each => each.citation.Keys).ToList();
            if (!isNamed && !keys.Exists(ConcernsTheUnnamed))
                continue;

            var count = Of(same.Key);
            count.Features += keys.Count > 0 ? 1 : 0;
            count.Overridden += keys.Count > 0 ? 0 : 1;
            count.ActsWithoutLabel |= keys.Exists(key => KeysWithoutLabel.Contains(key) || IsOfTheFeature(key))
                || same.Any(each => each.styled.Text is null && each.citation.Keys.Contains(StyleKeys.Text));
        }
    }

    /// <param name="fault">Null if it obeys.</param>
    public void AddLabel(uint sentence, FeatureCard feature, string? fault)
    {
        var count = Of(sentence);
        count.Labels++;
        if (fault is null)
            count.Obeyed++;
        else
            count.Offenders.Add(new Offender(feature.Layer, feature.Id, feature.IdIsNumber, feature.Text!, fault));
        if (count.Offenders.Count > 2 * MostOffenders)
            Trim(count.Offenders);
    }

    public void AddOmission(Omission omission)
    {
        var (feature, reason) = (omission.Feature, omission.Reason);
        if (omission.Rank is null || reason is OmissionReason.Merged or OmissionReason.OverLimit)
            return;

        // A preference costs no name, and may not even concern this one.
        foreach (var citation in feature.Style.Citations.Where(citation => citation.Keys.Any(key => key != "prefer")))
        {
            var count = Of(citation.Sentence);
            count.Omitted++;
            count.BearsOnOmissions |= citation.Keys.Any(key => key is "priority" or "require");
            count.Omissions.Add(
                new Offender(feature.Layer, feature.Id, feature.IdIsNumber, feature.Text!, reason.Code()));
            if (count.Omissions.Count > 2 * MostOffenders)
                Trim(count.Omissions);
        }
    }

    /// <summary>Cuts the lists to their length, once everything has been added.</summary>
    public void Finish()
    {
        foreach (var count in Counts.Values)
            Trim(count.Omissions);
    }

    public void Add(SentenceTally other)
    {
        foreach (var (sentence, more) in other.Counts)
        {
            var count = Of(sentence);
            count.Features += more.Features;
            count.Overridden += more.Overridden;
            count.ActsWithoutLabel |= more.ActsWithoutLabel;
            count.Labels += more.Labels;
            count.Obeyed += more.Obeyed;
            count.Offenders.AddRange(more.Offenders);
            Trim(count.Offenders);
        }
    }

    public SentenceCount Of(uint sentence) =>
        Counts.TryGetValue(sentence, out var count) ? count : Counts[sentence] = new SentenceCount();

    private static bool IsOfTheFeature(string key) =>
        StyleKeys.Find(key)!.Topic == StyleTopic.Feature || key == "keepOut";

    private static bool ConcernsTheUnnamed(string key) => IsOfTheFeature(key) || StyleKeys.Find(key)!.GivesText;

    private static void Trim(List<Offender> offenders)
    {
        offenders.Sort((a, b) => string.CompareOrdinal($"{a}", $"{b}"));
        if (offenders.Count > MostOffenders)
            offenders.RemoveRange(MostOffenders, offenders.Count - MostOffenders);
    }
}
