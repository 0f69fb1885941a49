using System.Text.Json;
using MapLabel.Engine.Results;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Orchestrations.Reports;

/// <summary>Says what became of each sentence of the user's guidelines, in the report and in its notes.</summary>
internal static class SentenceReport
{
    private const int MostNamed = 40;
    private const int MostMissing = 5;
    private const int LongestQuote = 200;

    /// <summary>One for each sentence that had no effect, and one that sums them all up.</summary>
    public static IEnumerable<string> Notes(IReadOnlyList<SentenceAccount> accounts)
    {
        if (accounts.Count == 0)
            yield break;

        var idle = accounts.Where(account => account.Status != SentenceStatus.Applied).ToList();
        foreach (var account in idle.OrderBy(account => account.Sentence.IsRemark).Take(MostNamed))
        {
            var verdict = account.Status == SentenceStatus.NoFeatures ? "No effect" : "Not applied";
            yield return $"{verdict}{Quoted(account.Sentence)} {account.Reason}";
        }

        foreach (var (sentence, _, count) in accounts.Except(idle).Where(each => each.Count.BearsOnOmissions)
            .Take(MostNamed))
        {
            var names = count.Omissions.Select(omission => Spelling.Shorten(omission.Text)).Distinct().ToList();
            var listed = string.Join(", ", names.Take(MostMissing)) + (names.Count > MostMissing ? " and more" : "");
            yield return $"Names are missing{Quoted(sentence)} Of those that it concerns, "
                + $"{count.Labels:N0} have a label and {count.Omitted:N0} have none: {listed}.";
        }

        var partly = accounts.Except(idle).Count(account => account.Count.Obeyed < account.Count.Labels);
        var exceptions = partly == 0 ? "" : $" With labels that do not obey: {partly}.";
        yield return $"Sentences of the guidelines that are applied: {accounts.Count - idle.Count} of {accounts.Count}."
            + $"{exceptions} See sentences in {Report.FileName}.";
    }

    public static void Write(Utf8JsonWriter json, IReadOnlyList<SentenceAccount> accounts)
    {
        json.WriteStartArray("sentences");
        foreach (var account in accounts)
            Write(json, account);
        json.WriteEndArray();
    }

    private static string Quoted(Sentence sentence)
    {
        var (section, text) = sentence;
        var quote = text.Length > LongestQuote ? $"{string.Concat(text.EnumerateRunes().Take(LongestQuote))}…" : text;
        return $"{(section.Length > 0 ? $", in '{section}'" : "")}: \"{quote}\"";
    }

    private static void Write(Utf8JsonWriter json, SentenceAccount account)
    {
        json.WriteStartObject();
        json.WriteString("section", account.Sentence.Section);
        json.WriteString("text", account.Sentence.Text);
        json.WriteString("status", account.Code);
        if (account.Reason is { } reason)
            json.WriteString("reason", reason);
        json.WriteNumber("features", account.Count.Features);
        json.WriteNumber("labels", account.Count.Labels);
        json.WriteNumber("obeyed", account.Count.Obeyed);
        json.WriteNumber("omitted", account.Count.Omitted);
        json.WritePropertyName("rules");
        json.WriteRawValue($"[{string.Join(", ", account.Rules)}]");
        Write(json, "offenders", account.Count.Offenders);
        Write(json, "omissions", account.Count.Omissions);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string name, List<Offender> features)
    {
        json.WriteStartArray(name);
        foreach (var feature in features)
        {
            json.WriteStartObject();
            FeatureLists.WriteFeature(json, feature.Id, feature.IdIsNumber, feature.Layer, feature.Text);
            json.WriteString("reason", feature.Why);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
