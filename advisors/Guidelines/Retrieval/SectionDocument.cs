using Azure.Search.Documents.Indexes.Models;
using Azure.Search.Documents.Models;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>A section as Azure AI Search stores it, under a hash of its content.</summary>
internal static class SectionDocument
{
    private const int Version = 1;

    public static SearchIndex Definition(string indexName) => new(indexName)
    {
        Fields =
        {
            new SimpleField("id", SearchFieldDataType.String) { IsKey = true, IsSortable = true },
            new SimpleField("formatVersion", SearchFieldDataType.Int32),
            new SimpleField("source", SearchFieldDataType.String),
            new SimpleField("keys", SearchFieldDataType.String),
            English("title"),
            English("parents", collection: true),
            English("text"),
            English("appliesTo"),
            new VectorSearchField("vector", MiniLm.Dimensions, "cosine") { IsHidden = false },
        },
        VectorSearch = new()
        {
            Profiles = { new VectorSearchProfile("cosine", "hnsw") },
            Algorithms =
            {
                new HnswAlgorithmConfiguration("hnsw")
                {
                    Parameters = new() { Metric = VectorSearchAlgorithmMetric.Cosine },
                },
            },
        },
    };

    public static SearchDocument Of(GuidelineSection section, float[] vector) => new()
    {
        ["id"] = GuidelineLibrary.HashOf(section),
        ["formatVersion"] = Version,
        ["source"] = section.Source,
        ["keys"] = section.Keys?.ToJson(),
        ["title"] = section.Title,
        ["parents"] = section.Parents,
        ["text"] = section.Text,
        ["appliesTo"] = section.AppliesTo,
        ["vector"] = vector,
    };

    public static string IdOf(SearchDocument document) => document.GetString("id");

    public static float[] VectorOf(SearchDocument document) =>
        [.. document.GetDoubleCollection("vector").Select(value => (float)value)];

    public static GuidelineSection Read(SearchDocument document, string url)
    {
        string? Text(string field) =>
            document.TryGetValue(field, out var value) ? value as string : null;

        var hasVersion = document.ContainsKey("formatVersion");
        if (!hasVersion || Text("title") is not { } title || Text("source") is not { } source)
        {
            throw new InputException(
                $"{url}: this index was not made by 'maplabel guidelines index'.");
        }
        if (document.GetInt32("formatVersion") > Version)
        {
            throw new InputException($"{url}: a later release made this index. "
                + "Update MapLabel, or index the guidelines again.");
        }

        var origin = new StyleOrigin($"{url}: section '{title}'");
        var keys = Text("keys") is { } json
            ? StyleSheet.Read(TolerantJson.Parse(json, origin.Name), origin)
            : null;
        string[] parents = [.. (document["parents"] as object[] ?? []).OfType<string>()];
        return new(title, source, parents, Text("text") ?? "", Text("appliesTo"), keys);
    }

    private static SearchableField English(string name, bool collection = false) =>
        new(name, collection) { AnalyzerName = LexicalAnalyzerName.EnLucene };
}
