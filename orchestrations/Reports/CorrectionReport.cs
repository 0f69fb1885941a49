using System.Text.Json;
using MapLabel.Engine.Results;

namespace MapLabel.Orchestrations.Reports;

/// <summary>Says what became of each of the user's corrections, in the report and in its notes.</summary>
internal static class CorrectionReport
{
    private const int MostNamed = 20;

    /// <summary>One for each correction that the user should look at.</summary>
    public static IEnumerable<string> Notes(IReadOnlyList<CorrectionAccount> accounts)
    {
        var remarkable = accounts.Index().Where(each => each.Item.Reason is not null).ToList();
        foreach (var (number, (entry, status, reason)) in remarkable.Take(MostNamed))
        {
            var outcome = status == CorrectionStatus.Applied ? "is applied" : "has no effect";
            yield return $"corrections[{number}], of {entry.Name}, {outcome}. {reason}";
        }

        if (remarkable.Count > MostNamed)
            yield return $"See corrections in {Report.FileName} for {remarkable.Count - MostNamed:N0} more.";
    }

    public static void Write(Utf8JsonWriter json, IReadOnlyList<CorrectionAccount> accounts)
    {
        json.WriteStartArray("corrections");
        foreach (var account in accounts)
        {
            json.WriteStartObject();
            json.WriteString("status", account.Code);
            if (account.Reason is { } reason)
                json.WriteString("reason", reason);
            json.WritePropertyName("entry");
            json.WriteRawValue(account.Entry.Json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
