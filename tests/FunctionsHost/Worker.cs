using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MapLabel.FunctionsHost;

internal sealed record Function(string Name, string Id, IReadOnlyList<JsonNode> Bindings)
{
    public JsonNode Trigger => Bindings.Single(binding => $"{binding["type"]}".EndsWith("Trigger", StringComparison.Ordinal));
}

/// <summary>The published app, as a process whose functions can be invoked.</summary>
internal sealed class Worker(string folder, RpcChannel channel)
{
    private readonly List<Function> functions = [];

    /// <summary>Where the worker takes the HTTP requests that the host passes on.</summary>
    public string HttpAddress { get; private set; } = "";

    /// <summary>What a <c>durableClient</c> binding gets: how to reach the Durable extension.</summary>
    public string DurableClient { get; set; } = "";

    public IEnumerable<Function> TriggeredBy(string type) => functions.Where(function => (string?)function.Trigger["type"] == type);

    public Process Start(string rpcAddress)
    {
        string[] arguments =
        [
            Path.Combine(folder, "MapLabel.Functions.dll"), "--functions-uri", rpcAddress, "--functions-worker-id", "worker",
            "--functions-request-id", "request", "--functions-grpc-max-message-length", $"{int.MaxValue}",
        ];
        return Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            Environment = { ["FUNCTIONS_APPLICATION_DIRECTORY"] = folder, ["FUNCTIONS_WORKER_DIRECTORY"] = folder },
        })!;
    }

    public async Task LoadAsync()
    {
        var init = await channel.AskAsync(
            "workerInitResponse", new { workerInitRequest = new { hostVersion = "4", functionAppDirectory = folder } });
        HttpAddress = (string)init["capabilities"]!["HttpUri"]!;
        var index = await channel.AskAsync(
            "functionMetadataResponse", new { functionsMetadataRequest = new { functionAppDirectory = folder } });
        foreach (var metadata in index["functionMetadataResults"]!.AsArray().OfType<JsonNode>())
        {
            var functionId = (string)metadata["functionId"]!;
            await channel.AskAsync("functionLoadResponse", new { functionLoadRequest = new { functionId, metadata } });
            var bindings = metadata["rawBindings"]!.AsArray().Select(raw => JsonNode.Parse((string)raw!)!);
            functions.Add(new Function((string)metadata["name"]!, functionId, [.. bindings]));
        }
    }

    /// <summary>Returns the function's value as the protocol's typed data.</summary>
    public async Task<JsonNode?> InvokeAsync(
        Function function, object trigger, IDictionary<string, string>? metadata = null, string? id = null)
    {
        var request = new
        {
            invocationId = id ?? Guid.NewGuid().ToString(),
            functionId = function.Id,
            inputData = function.Bindings.Where(binding => (string?)binding["direction"] == "In").Select(binding => new
            {
                name = binding["name"],
                data = (string?)binding["type"] == "durableClient" ? new { @string = DurableClient } : trigger,
            }),
            triggerMetadata = metadata?.ToDictionary(pair => pair.Key, pair => new { @string = pair.Value }),
            traceContext = new { },
        };
        return (await channel.AskAsync(request.invocationId, new { invocationRequest = request }))["returnValue"];
    }

    /// <summary>Returns whether the function succeeded. The worker has logged a failure.</summary>
    public async Task<bool> TryInvokeAsync(Function function, object trigger)
    {
        Task invocation = InvokeAsync(function, trigger);
        await invocation.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return invocation.IsCompletedSuccessfully;
    }
}
