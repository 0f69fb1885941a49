using System.Text.Json;
using MapLabel.Engine.Results;

namespace MapLabel.Orchestrations.Reports;

/// <summary>Says what became of each sentence of the user's guidelines, in the report and in its notes.</summary>
internal static class SentenceReport
{
    private const int MostNamed = 40;
    private const int LongestQuote = 200;

    /// <summary>One for each sentence that had no effect, and one that sums them all up.</summary>
    public static IEnumerable<string> Notes(IReadOnlyList<SentenceAccount> accounts)
    {
        if (accounts.Count == 0)
            yield break;

        var idle = accounts.Where(account => account.Status != SentenceStatus.Applied).ToList();
        foreach (var account in idle.OrderBy(account => account.Sentence.IsRemark).Take(MostNamed))
        {
            var (section, text) = account.Sentence;
            var verdict = account.Status == SentenceStatus.NoFeatures ? "No effect" : "Not applied";
            var quote = text.Length > LongestQuote ? $"{string.Concat(text.EnumerateRunes().Take(LongestQuote))}…" : text;
            yield return $"{verdict}{(section.Length > 0 ? $", in '{section}'" : "")}: \"{quote}\" {account.Reason}";
        }

        var partly = accounts.Count(account => account.Count.Obeyed < account.Count.Labels);
        var exceptions = partly == 0 ? "" : $" Of those with rules, {partly} have labels that do not obey.";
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
        json.WritePropertyName("rules");
        json.WriteRawValue($"[{string.Join(", ", account.Rules)}]");
        json.WriteStartArray("offenders");
        foreach (var offender in account.Count.Offenders)
        {
            json.WriteStartObject();
            FeatureLists.WriteFeature(json, offender.Id, offender.IdIsNumber, offender.Layer, offender.Text);
            json.WriteString("reason", offender.Why);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
