using System.Text.Json;
using Azure;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Search.Documents;
using Azure.Search.Documents.Indexes;
using Azure.Search.Documents.Indexes.Models;
using Azure.Search.Documents.Models;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Language;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>Guidelines in Azure AI Search: a document for each section, whose key is a hash of its content.</summary>
internal sealed class AzureSearchIndex
{
    private const int Version = 1;
    private const int Batch = 200;

    private readonly SearchIndexClient service;
    private readonly SearchClient index;
    private readonly string url;

    public AzureSearchIndex(string url, Credentials credentials)
    {
        var (endpoint, name) = Parse(url);
        this.url = url;
        var options = new SearchClientOptions
        {
            Retry = { MaxRetries = 3, Delay = TimeSpan.FromSeconds(0.4), NetworkTimeout = TimeSpan.FromSeconds(30) },
        };
        options.Diagnostics.IsTelemetryEnabled = false;
        if (endpoint.Scheme == Uri.UriSchemeHttp)
            options.AddPolicy(new PlainLoopback(), HttpPipelinePosition.BeforeTransport);
        endpoint = new UriBuilder(endpoint) { Scheme = Uri.UriSchemeHttps }.Uri;
        service = credentials.SearchKey is { } key ? new(endpoint, new AzureKeyCredential(key), options)
            : credentials.Identity() is { } identity ? new(endpoint, identity, options)
            : throw new InputException($"{url}: set {Credentials.SearchKeyName} to its key, or {Credentials.IdentityName} to sign in.");
        index = service.GetSearchClient(name);
    }

    public static (Uri Endpoint, string Name) Parse(string url)
    {
        var uri = ServiceUrl.Parse(url, "--guidelines");
        if (uri.Scheme != Uri.UriSchemeHttps && !uri.IsLoopback)
            throw new InputException($"{url}: Azure AI Search needs https.");
        return uri.AbsolutePath.Trim('/').Split('/') is ["indexes", var name]
            && name.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-' or '_')
            ? (new Uri(uri, "/"), name)
            : throw new InputException($"{url}: expected https://SERVICE.search.windows.net/indexes/NAME, with NAME in lower case.");
    }

    /// <summary>Whether the service or the way to it failed, as opposed to the caller giving up.</summary>
    public static bool IsFault(Exception error) => error is RequestFailedException or AggregateException or JsonException
        or Azure.Identity.AuthenticationFailedException or TaskCanceledException { InnerException: not null };

    public static string Describe(Exception error) => (error is AggregateException all ? all.InnerExceptions[^1] : error) switch
    {
        RequestFailedException { Status: 404 } => "Azure AI Search has no such index; run 'maplabel guidelines index --to URL'",
        RequestFailedException { Status: 401 or 403 } => "Azure AI Search refused the key or identity",
        RequestFailedException { Status: > 0 } failed =>
            $"Azure AI Search answered {failed.Status}: {failed.Message.Split('\n')[0].Trim()}",
        Azure.Identity.AuthenticationFailedException => "the sign-in to Azure failed",
        _ => "Azure AI Search could not be reached",
    };

    /// <summary>Makes the index hold these sections and no others. New ones go in before stale ones go, so it is never empty.</summary>
    public async Task<(int Uploaded, int Removed)> SynchroniseAsync(GuidelineLibrary library, CancellationToken cancellation)
    {
        if (library.Sections.FirstOrDefault(section => section.Keys?.FontFiles.Any() == true) is { } local)
            throw new InputException(
                $"{local.Source}: section '{local.Title}' names a font file, which an index cannot hold. Name a family.");
        await service.CreateOrUpdateIndexAsync(Definition(), cancellationToken: cancellation);
        var present = (await ListAsync(["id"], cancellation)).Select(document => document.GetString("id")).ToHashSet();
        var wanted = library.Sections.Select(GuidelineLibrary.HashOf).ToList();

        var fresh = library.Sections.Where((_, i) => !present.Contains(wanted[i])).ToList();
        foreach (var batch in fresh.Select(section => Document(section, library.VectorOf(section))).Chunk(Batch))
            await SendAsync([.. batch.Select(IndexDocumentsAction.Upload)], cancellation);
        var stale = present.Except(wanted).ToList();
        foreach (var batch in stale.Chunk(Batch))
            await SendAsync([.. batch.Select(id => IndexDocumentsAction.Delete(new SearchDocument { ["id"] = id }))], cancellation);
        return (fresh.Count, stale.Count);
    }

    public async Task<GuidelineLibrary> OpenAsync(CancellationToken cancellation)
    {
        var documents = (await ListAsync(["*"], cancellation)).Select(document => (Document: document, Section: SectionOf(document)))
            .OrderBy(each => each.Section.File, StringComparer.Ordinal).ThenBy(each => each.Section.Source.Length)
            .ThenBy(each => each.Section.Source, StringComparer.Ordinal).ToList();
        if (documents.Count == 0)
            throw new RequestFailedException(404, "The index is empty.");
        var places = documents.Index().ToDictionary(each => each.Item.Document.GetString("id"), each => each.Index);
        var vectors = new SectionVectors();
        documents.ForEach(
            each => vectors.Add(each.Section, [.. each.Document.GetDoubleCollection("vector").Select(value => (float)value)]));

        return new GuidelineLibrary([.. documents.Select(each => each.Section)], () => vectors, async (query, vector, count, token) =>
        {
            var nearest = new VectorizedQuery(vector) { KNearestNeighborsCount = count, Fields = { "vector" } };
            var options = new SearchOptions { Size = count, Select = { "id" }, VectorSearch = new() { Queries = { nearest } } };
            // Only letters and digits, so that no name is taken for an operator of the query language.
            var found =
                await SearchAsync(string.Concat(query.Select(letter => char.IsLetterOrDigit(letter) ? letter : ' ')), options, token);
            return [.. found.Select(document => places.GetValueOrDefault(document.GetString("id"), -1)).Where(place => place >= 0)];
        });
    }

    // Without a size the service stops at 50. Asked for more than a page, it gives the parameters of the next one.
    private Task<List<SearchDocument>> ListAsync(string[] fields, CancellationToken cancellation)
    {
        var options = new SearchOptions { Size = 100_000, OrderBy = { "id" } };
        Array.ForEach(fields, options.Select.Add);
        return SearchAsync("*", options, cancellation);
    }

    private async Task<List<SearchDocument>> SearchAsync(string text, SearchOptions options, CancellationToken cancellation)
    {
        var results = await index.SearchAsync<SearchDocument>(text, options, cancellation);
        return await results.Value.GetResultsAsync().Select(result => result.Document).ToListAsync(cancellation);
    }

    // A batch can fail in part (207). The service asks for those with 409, 422 or 503 to be sent again.
    private async Task SendAsync(IndexDocumentsAction<SearchDocument>[] actions, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var reply = await index.IndexDocumentsAsync(IndexDocumentsBatch.Create(actions), cancellationToken: cancellation);
            var failed = reply.Value.Results.Where(result => !result.Succeeded).ToList();
            if (failed.Count == 0)
                return;
            if (failed.Find(result => attempt == 4 || result.Status is not (409 or 422 or 429 or 503)) is { } refused)
                throw new RequestFailedException(refused.Status, refused.ErrorMessage);
            actions = [.. actions.Where(action => failed.Exists(result => result.Key == action.Document.GetString("id")))];
            await Task.Delay(TimeSpan.FromSeconds(0.25 * (1 << attempt)), cancellation);
        }
    }

    private SearchIndex Definition() => new(index.IndexName)
    {
        Fields =
        {
            new SimpleField("id", SearchFieldDataType.String) { IsKey = true, IsSortable = true },
            new SimpleField("formatVersion", SearchFieldDataType.Int32),
            new SimpleField("source", SearchFieldDataType.String),
            new SimpleField("keys", SearchFieldDataType.String),
            new SearchableField("title") { AnalyzerName = LexicalAnalyzerName.EnLucene },
            new SearchableField("parents", collection: true) { AnalyzerName = LexicalAnalyzerName.EnLucene },
            new SearchableField("text") { AnalyzerName = LexicalAnalyzerName.EnLucene },
            new SearchableField("appliesTo") { AnalyzerName = LexicalAnalyzerName.EnLucene },
            new VectorSearchField("vector", MiniLm.Dimensions, "cosine") { IsHidden = false },
        },
        VectorSearch = new()
        {
            Profiles = { new VectorSearchProfile("cosine", "hnsw") },
            Algorithms = { new HnswAlgorithmConfiguration("hnsw") { Parameters = new() { Metric = VectorSearchAlgorithmMetric.Cosine } } },
        },
    };

    private static SearchDocument Document(GuidelineSection section, float[] vector) => new()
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

    private GuidelineSection SectionOf(SearchDocument document)
    {
        string? Text(string field) => document.TryGetValue(field, out var value) ? value as string : null;
        if (!document.ContainsKey("formatVersion") || Text("title") is not { } title || Text("source") is not { } source)
            throw new InputException($"{url}: this index was not made by 'maplabel guidelines index'.");
        if (document.GetInt32("formatVersion") > Version)
            throw new InputException($"{url}: a later release made this index. Update MapLabel, or index the guidelines again.");
        var origin = new StyleOrigin($"{url}: section '{title}'");
        var keys = Text("keys") is { } json ? StyleSheet.Read(TolerantJson.Parse(json, origin.Name), origin) : null;
        string[] parents = [.. (document["parents"] as object[] ?? []).OfType<string>()];
        return new GuidelineSection(title, source, parents, Text("text") ?? "", Text("appliesTo"), keys);
    }

    /// <summary>The SDK insists on https, which an emulator on this machine does not speak.</summary>
    private sealed class PlainLoopback : HttpPipelineSynchronousPolicy
    {
        public override void OnSendingRequest(HttpMessage message) => message.Request.Uri.Scheme = Uri.UriSchemeHttp;
    }
}
