using System.Text.Json;
using Azure;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Search.Documents;
using Azure.Search.Documents.Indexes;
using Azure.Search.Documents.Models;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Language;
using MapLabel.Engine;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>Guidelines in Azure AI Search, with one document for each section.</summary>
internal sealed class AzureSearchIndex
{
    // With their vectors, this many documents stay well within a request's 16 MB.
    private const int Batch = 200;

    // The service skips no further than this.
    private const int MostDocuments = 100_000;

    private const int MostAttempts = 4;

    private readonly SearchIndexClient service;
    private readonly SearchClient index;
    private readonly string url;

    public AzureSearchIndex(string url, Credentials credentials)
    {
        var (endpoint, name) = Parse(url);
        this.url = url;
        var options = new SearchClientOptions
        {
            Retry =
            {
                MaxRetries = MostAttempts - 1,
                Delay = TimeSpan.FromSeconds(0.4),
                NetworkTimeout = TimeSpan.FromSeconds(30),
            },
        };
        options.Diagnostics.IsTelemetryEnabled = false;
        if (endpoint.Scheme == Uri.UriSchemeHttp)
            options.AddPolicy(new PlainLoopback(), HttpPipelinePosition.BeforeTransport);
        endpoint = new UriBuilder(endpoint) { Scheme = Uri.UriSchemeHttps }.Uri;
        service = SignIn(endpoint, credentials, options);
        index = service.GetSearchClient(name);
    }

    public static (Uri Endpoint, string Name) Parse(string url)
    {
        var uri = ServiceUrl.Parse(url, "--guidelines");
        if (uri.Scheme != Uri.UriSchemeHttps && !uri.IsLoopback)
            throw new InputException($"{url}: Azure AI Search needs https.");
        if (uri.AbsolutePath.Trim('/').Split('/') is ["indexes", var name] && name.All(SuitsName))
            return (new Uri(uri, "/"), name);
        throw new InputException($"{url}: expected https://SERVICE.search.windows.net/indexes/NAME, "
            + "with NAME in lower case.");
    }

    /// <summary>
    /// Whether the service or the way to it failed, as opposed to the caller giving up.
    /// </summary>
    public static bool IsFault(Exception error) => error
        is RequestFailedException or AggregateException or JsonException
        or Azure.Identity.AuthenticationFailedException
        or TaskCanceledException { InnerException: not null };

    public static bool MayPass(Exception error) => LastOf(error) is not RequestFailedException failed || Outages.MayPass(failed.Status);

    public static string Describe(Exception error) => LastOf(error) switch
    {
        RequestFailedException { Status: 404 } =>
            "Azure AI Search has no such index; run 'maplabel guidelines index --to URL'",
        RequestFailedException { Status: 401 or 403 } =>
            "Azure AI Search refused the key or identity",
        RequestFailedException { Status: > 0 } failed =>
            $"Azure AI Search answered {failed.Status}: {failed.Message.Split('\n')[0].Trim()}",
        Azure.Identity.AuthenticationFailedException => "the sign-in to Azure failed",
        _ => "Azure AI Search could not be reached",
    };

    /// <summary>
    /// Makes the index hold these sections and no others. New ones go in before stale ones go, so
    /// it is never empty.
    /// </summary>
    public async Task<(int Uploaded, int Removed)> SynchroniseAsync(
        GuidelineLibrary library, CancellationToken cancellation)
    {
        var local = library.Sections.FirstOrDefault(each => each.Keys?.FontFiles.Any() == true);
        if (local is not null)
        {
            throw new InputException($"{local.Source}: section '{local.Title}' names a font file, "
                + "which an index cannot hold. Name a family.");
        }

        var definition = SectionDocument.Definition(index.IndexName);
        await service.CreateOrUpdateIndexAsync(definition, cancellationToken: cancellation);
        var present =
            (await ListAsync("id", cancellation)).Select(SectionDocument.IdOf).ToHashSet();
        var wanted = library.Sections.Select(GuidelineLibrary.HashOf).ToList();

        var fresh = library.Sections.Where((_, i) => !present.Contains(wanted[i])).ToList();
        var documents = fresh.Select(each => SectionDocument.Of(each, library.VectorOf(each)));
        foreach (var batch in documents.Select(IndexDocumentsAction.Upload).Chunk(Batch))
            await SendAsync(batch, cancellation);

        var stale =
            present.Except(wanted).Select(id => new SearchDocument { ["id"] = id }).ToList();
        foreach (var batch in stale.Select(each => IndexDocumentsAction.Delete(each)).Chunk(Batch))
            await SendAsync(batch, cancellation);
        return (fresh.Count, stale.Count);
    }

    public async Task<GuidelineLibrary> OpenAsync(CancellationToken cancellation)
    {
        // The order of the files and their lines, in which a shorter number is a smaller one.
        var entries = (await ListAsync("*", cancellation))
            .Select(document => (Document: document, Section: SectionDocument.Read(document, url)))
            .OrderBy(each => each.Section.File, StringComparer.Ordinal)
            .ThenBy(each => each.Section.Source.Length)
            .ThenBy(each => each.Section.Source, StringComparer.Ordinal)
            .ToList();
        if (entries.Count == 0)
            throw new RequestFailedException(404, "The index is empty.");

        var places = new Dictionary<string, int>();
        var vectors = new SectionVectors();
        foreach (var (document, section) in entries)
        {
            places.Add(SectionDocument.IdOf(document), places.Count);
            vectors.Add(section, SectionDocument.VectorOf(document));
        }
        return new GuidelineLibrary(
            entries.ConvertAll(each => each.Section),
            () => vectors,
            (query, vector, count, token) => GatherAsync(query, vector, count, places, token));
    }

    private static bool SuitsName(char letter) =>
        char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter is '-' or '_';

    private static Exception LastOf(Exception error) =>
        error is AggregateException all ? all.InnerExceptions[^1] : error;

    private static bool MayPass(IndexingResult result) => result.Status is 409 or 422 or 429 or 503;

    private SearchIndexClient SignIn(
        Uri endpoint, Credentials credentials, SearchClientOptions options)
    {
        if (credentials.SearchKey is { } key)
            return new(endpoint, new AzureKeyCredential(key), options);
        if (credentials.Identity() is { } identity)
            return new(endpoint, identity, options);
        throw new InputException($"{url}: set {Credentials.SearchKeyName} to its key, "
            + $"or {Credentials.IdentityName} to sign in.");
    }

    private async Task<IReadOnlyList<int>> GatherAsync(
        string query,
        float[] vector,
        int count,
        Dictionary<string, int> places,
        CancellationToken cancellation)
    {
        var nearest = new VectorizedQuery(vector)
        {
            KNearestNeighborsCount = count,
            Fields = { "vector" },
        };
        var options = new SearchOptions
        {
            Size = count,
            Select = { "id" },
            VectorSearch = new() { Queries = { nearest } },
        };

        // Only letters and digits, so that no name is taken for an operator of the query language.
        var words = string.Concat(query.Select(each => char.IsLetterOrDigit(each) ? each : ' '));
        var found = await SearchAsync(words, options, cancellation);
        var known = found.Select(SectionDocument.IdOf).Where(places.ContainsKey);
        return [.. known.Select(id => places[id])];
    }

    // Without a size the service stops at 50. Asked for more than a page, it gives the parameters
    // of the next one.
    private Task<List<SearchDocument>> ListAsync(string field, CancellationToken cancellation)
    {
        var options = new SearchOptions
        {
            Size = MostDocuments,
            OrderBy = { "id" },
            Select = { field },
        };
        return SearchAsync("*", options, cancellation);
    }

    private async Task<List<SearchDocument>> SearchAsync(
        string text, SearchOptions options, CancellationToken cancellation)
    {
        var results = await index.SearchAsync<SearchDocument>(text, options, cancellation);
        var documents = results.Value.GetResultsAsync().Select(result => result.Document);
        return await documents.ToListAsync(cancellation);
    }

    // A batch can fail in part (207), and the service asks for some failures to be sent again.
    private async Task SendAsync(
        IndexDocumentsAction<SearchDocument>[] actions, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var batch = IndexDocumentsBatch.Create(actions);
            var reply = await index.IndexDocumentsAsync(batch, cancellationToken: cancellation);
            var failed = reply.Value.Results.Where(result => !result.Succeeded).ToList();
            if (failed.Count == 0)
                return;
            if (failed.Find(result => attempt == MostAttempts || !MayPass(result)) is { } refused)
                throw new RequestFailedException(refused.Status, refused.ErrorMessage);
            var keys = failed.Select(result => result.Key).ToHashSet();
            actions =
                Array.FindAll(actions, each => keys.Contains(SectionDocument.IdOf(each.Document)));

            // Half a second, and twice as long each time.
            await Task.Delay(TimeSpan.FromSeconds(0.25 * (1 << attempt)), cancellation);
        }
    }

    /// <summary>
    /// The SDK insists on https, which an emulator on this machine does not speak.
    /// </summary>
    private sealed class PlainLoopback : HttpPipelineSynchronousPolicy
    {
        public override void OnSendingRequest(HttpMessage message) =>
            message.Request.Uri.Scheme = Uri.UriSchemeHttp;
    }
}
