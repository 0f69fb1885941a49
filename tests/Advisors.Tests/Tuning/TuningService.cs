using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MapLabel.Advisors.Tests.Language;

namespace MapLabel.Advisors.Tests.Tuning;

/// <summary>
/// The files and fine-tuning routes of OpenAI and Azure: files that take a while to check, and
/// events in pages from the newest.
/// </summary>
internal sealed class TuningService(string prefix, string ending = "succeeded")
{
    private readonly Dictionary<string, bool> processed = [];
    private int polls;

    private bool IsAzure => prefix.StartsWith("/openai");

    public Response Answer(Request request) =>
        (request.Method, request.Path.StartsWith(prefix) ? request.Path[prefix.Length..].Split('/') : []) switch
        {
            ("POST", ["", "files"]) =>
                FaultOfForm(request.Body) is { } fault ? Response.Error(400, fault) : File($"file-{processed.Count}", false),
            ("GET", ["", "files", var id]) => File(id, true),
            ("POST", ["", "fine_tuning", "jobs"]) => FaultOfJob(request.Json) is { } fault ? Response.Error(400, fault) : Job(201),
            ("GET", ["", "fine_tuning", "jobs", "ftjob-1"]) =>
                ++polls == 2 ? Response.Error(429, "Slow down", ("Retry-After", "0")) : Job(200),
            ("GET", ["", "fine_tuning", "jobs", "ftjob-1", "events"]) => Events(request.Query["after"]),
            _ => Response.Error(404, "No such job or route"),
        };

    private string FaultOfForm(string form) => form switch
    {
        _ when !Regex.IsMatch(form, "name=\"purpose\"\r\n\r\nfine-tune\r\n") => "The purpose is missing",
        _ when !Regex.IsMatch(form, "name=\"file\"; filename=\"\\w+\\.jsonl\"\r\n") => "The file needs a plain name that ends in .jsonl",
        _ when IsAzure && !form.Contains("Content-Type: ") => "invalidPayload",
        _ when IsAzure != form.Contains("\r\n\uFEFF{\"messages\"", StringComparison.Ordinal) =>
            "Only Azure takes, and needs, a byte-order mark",
        _ => null,
    };

    private string FaultOfJob(JsonNode job) => (string)job["trainingType"] switch
    {
        _ when !processed[(string)job["training_file"]] => "File is pending",
        not "globalstandard" when IsAzure => "This region offers only global training",
        not null when !IsAzure => "Unknown parameter: trainingType",
        _ => null,
    };

    private Response File(string id, bool done)
    {
        processed[id] = done;
        var status = done ? "processed" : "pending";
        return new(done ? 200
            : 201, new { id, @object = "file", bytes = 1, created_at = 1, filename = "train.jsonl", purpose = "fine-tune", status });
    }

    private Response Job(int code)
    {
        var status = polls == 0 ? "pending" : polls < 4 ? "running" : ending;
        return new(code, new
        {
            id = "ftjob-1",
            @object = "fine_tuning.job",
            model = "base",
            created_at = 1,
            status,
            training_file = "file-0",
            result_files = Array.Empty<string>(),
            fine_tuned_model = status == "succeeded" ? "ft:base:maplabel" : null,
            error = status == "failed" ? new { code = "quota", message = "Out of quota" } : null,
        });
    }

    private Response Events(string after)
    {
        var older = Enumerable.Range(1, polls * 3).Reverse().Where(step => after is null || step < int.Parse(after[3..])).ToList();
        var page = older.Take(2).Select(step =>
            new
            {
                id = $"ev-{step}",
                @object = "fine_tuning.job.event",
                created_at = step,
                level = "info",
                message = $"Step {step}",
                type = "message"
            });
        return new(200, new { @object = "list", data = page, has_more = older.Count > 2 });
    }
}
