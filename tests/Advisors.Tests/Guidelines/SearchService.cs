using System.Text.Json.Nodes;
using MapLabel.Advisors.Tests.Language;

namespace MapLabel.Advisors.Tests.Guidelines;

/// <summary>
/// Azure AI Search's REST protocol for one index, "house": its checks, its pages, and its failures
/// of single documents.
/// </summary>
internal sealed class SearchService
{
    public const string Key = "search-secret";

    // The service's pages hold 1,000. Smaller ones show the same paging with fewer sections.
    private const int Page = 10;

    private JsonNode definition;

    public SortedDictionary<string, JsonObject> Documents { get; } = new(StringComparer.Ordinal);

    /// <summary>Statuses for the next documents that are sent.</summary>
    public Queue<int> Failures { get; } = [];

    public Response Answer(Request request)
    {
        if (request.Headers["api-key"] != Key)
            return Response.Error(403, "The given API key is not permitted.");
        Assert.Equal("2023-11-01", request.Query["api-version"]);
        return (request.Method, request.Path) switch
        {
            ("PUT", "/indexes('house')") => Define(request.Json),
            _ when definition is null => Response.Error(404, "The index was not found."),
            ("POST", "/indexes('house')/docs/search.index") => Index(request.Json["value"].AsArray()),
            ("POST", "/indexes('house')/docs/search.post.search") => Search(request.Json, request.Headers["Host"]),
            _ => Response.Error(404, "No such route."),
        };
    }

    private JsonNode Field(string name) =>
        definition["fields"].AsArray().Single(field => (string)field["name"] == name);

    private Response Define(JsonNode index)
    {
        var status = definition is null ? 201 : 200;
        definition = index;
        Assert.Equal(
            "Edm.String",
            (string)index["fields"].AsArray().Single(field => (bool?)field["key"] == true)["type"]);
        Assert.Equal(
            ("Collection(Edm.Single)", true),
            ((string)Field("vector")["type"], (bool)Field("vector")["searchable"]));
        var profile = index["vectorSearch"]["profiles"].AsArray()
            .Single(each => $"{each["name"]}" == $"{Field("vector")["vectorSearchProfile"]}");
        Assert.Contains(index["vectorSearch"]["algorithms"].AsArray(), each => $"{each["name"]}" == $"{profile["algorithm"]}");
        return new Response(status, index);
    }

    private Response Index(JsonArray actions)
    {
        Assert.InRange(actions.Count, 1, 1000);
        var results = actions.Select(action =>
        {
            var document = action.DeepClone().AsObject();
            var key = (string)document["id"];
            Assert.Matches("^[A-Za-z0-9=-][A-Za-z0-9_=-]*$", key);
            if (Failures.TryDequeue(out var failure))
                return new { key, status = false, errorMessage = "Not this time.", statusCode = failure };
            document.Remove("@search.action", out var verb);
            Assert.All(document, field => Field(field.Key));
            if ((string)verb == "delete")
                Documents.Remove(key);
            else
                Assert.Equal(
                    (int)Field("vector")["dimensions"],
                    (Documents[key] = document)["vector"].AsArray().Count);
            return new { key, status = true, errorMessage = (string)null, statusCode = 200 };
        }).ToList();
        return new Response(
            results.All(result => result.status) ? 200 : 207, new { value = results });
    }

    private Response Search(JsonNode query, string host)
    {
        if (query["orderby"] is { } order)
            Assert.True((bool)Field((string)order)["sortable"]);
        var (skip, top) = ((int?)query["skip"] ?? 0, (int?)query["top"] ?? 50);
        var found = (query["vectorQueries"] is JsonArray { Count: > 0 } vectors ? Hybrid((string)query["search"], vectors[0])
            : Documents.Values)
            .Skip(skip).Take(top).ToList();
        var select = ((string)query["select"] ?? "*").Split(',');
        var page = found.Take(Page).Select(document => new JsonObject(document
            .Where(field => (select is ["*"] || select.Contains(field.Key)) && (bool?)Field(field.Key)["retrievable"] != false)
            .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone())).Append(new("@search.score", 1.0))));
        var body = new JsonObject { ["value"] = new JsonArray([.. page]) };
        if (found.Count > Page)
        {
            (query["skip"], query["top"]) = (skip + Page, top - Page);
            body["@search.nextPageParameters"] = query;
            body["@odata.nextLink"] =
                $"https://{host}/indexes('house')/docs/search.post.search?api-version=2023-11-01";
        }
        return new Response(200, body);
    }

    // Reciprocal rank fusion of the nearest vectors and the documents with most of the words.
    private IEnumerable<JsonObject> Hybrid(string text, JsonNode nearest)
    {
        Assert.Equal(("vector", "vector"), ((string)nearest["kind"], (string)nearest["fields"]));
        double Dot(JsonObject document) =>
            document["vector"].AsArray().Zip(nearest["vector"].AsArray(), (a, b) => (double)a * (double)b).Sum();
        int Shared(JsonObject document) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Count($"{document["text"]}".Contains);
        return Documents.Values.OrderByDescending(Dot).Take((int)nearest["k"]).Index()
            .Concat(Documents.Values.Where(document => Shared(document) > 0).OrderByDescending(Shared).Index())
            .GroupBy(each => each.Item).OrderByDescending(ranks => ranks.Sum(each => 1.0 / (60 + each.Index))).Select(ranks => ranks.Key);
    }
}
