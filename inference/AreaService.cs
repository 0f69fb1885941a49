using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Threading.RateLimiting;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Advisors.Areas.Service;
using MapLabel.Engine;
using MapLabel.Engine.Styles;
using Microsoft.AspNetCore.RateLimiting;

namespace MapLabel.Inference;

/// <summary>The area network over HTTP. It listens only once its models have run, so a service that answers is ready.</summary>
internal static partial class AreaService
{
    private const string ModelVariable = "MAPLABEL_AREA_MODEL";
    private const string Batches = "batches";
    private const int BatchesAtOnce = 2, BatchesWaiting = 64;

    public static WebApplication Build(string[] args, Func<string, string?> environment)
    {
        var key = AreaProtocol.KeyIn(environment)
            ?? throw new InputException($"Set {AreaProtocol.KeyVariable} to the key that callers must send.");
        var model = environment(ModelVariable) is { Length: > 0 } path ? ModelFile.Read(path) : null;
        var locator = new LocalLocator(model, Environment.ProcessorCount, preferGpu: true);
        var network = locator.NetworkFor(AreaPlacement.Center);
        _ = locator.NetworkFor(AreaPlacement.UpperLeft);

        var builder = WebApplication.CreateSlimBuilder(args);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = AreaProtocol.MostBytes);
        builder.Services.AddRateLimiter(limiter => limiter.AddConcurrencyLimiter(Batches, limits =>
            (limits.PermitLimit, limits.QueueLimit, limits.QueueProcessingOrder) =
                (BatchesAtOnce, BatchesWaiting, QueueProcessingOrder.OldestFirst)));

        var app = builder.Build();
        var health = new { status = "ready", device = network.UsesGpu ? "cuda" : "cpu", model = locator.Fingerprint };
        LogDevice(app.Logger, network.UsesGpu ? "the GPU, with CUDA" : $"the CPU, since {network.WhyNoGpu}");

        // The key is checked first, so that strangers take no place in the queue.
        app.Use((context, next) =>
            context.Request.Path == "/health" || Presents(context.Request, key) ? next(context) : RefuseAsync(context));
        app.UseRateLimiter();
        app.MapGet("/health", () => health);
        app.MapPost(AreaProtocol.Route, (HttpRequest request) => LocateAsync(locator, request)).RequireRateLimiting(Batches);
        return app;
    }

    private static async Task<IResult> LocateAsync(LocalLocator locator, HttpRequest http)
    {
        var cancellation = http.HttpContext.RequestAborted;
        try
        {
            var request = await JsonSerializer.DeserializeAsync(http.Body, AreaJson.Default.LocateRequest, cancellation) ?? new(null, null);
            if (request.Areas?.Length > AreaProtocol.MostAreas)
                return Error(StatusCodes.Status413PayloadTooLarge, $"A batch may hold up to {AreaProtocol.MostAreas} areas.");

            var spots = await locator.LocateAsync(request.ReadAreas(), request.ReadStyle(), cancellation);
            return Results.Json(new LocateReply(spots), AreaJson.Default.LocateReply);
        }
        catch (JsonException error)
        {
            return Error(StatusCodes.Status400BadRequest, $"The body is not a batch of areas in UTF-8 JSON, at {error.Path}.");
        }
        catch (InputException error)
        {
            return Error(StatusCodes.Status400BadRequest, error.Message);
        }
        catch (BadHttpRequestException error)
        {
            return Error(error.StatusCode, error.Message);
        }
    }

    // Hashes are compared, so that the time taken tells nothing of the key, not even its length.
    private static bool Presents(HttpRequest request, string key) => CryptographicOperations.FixedTimeEquals(
        SHA256.HashData(Encoding.UTF8.GetBytes(request.Headers.Authorization.ToString())),
        SHA256.HashData(Encoding.UTF8.GetBytes("Bearer " + key)));

    private static Task RefuseAsync(HttpContext context)
    {
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Error(StatusCodes.Status401Unauthorized, "Send the key as 'Authorization: Bearer KEY'.").ExecuteAsync(context);
    }

    private static IResult Error(int status, string error) => Results.Json(new { error }, statusCode: status);

    [LoggerMessage(LogLevel.Information, "Computing on {Device}")]
    private static partial void LogDevice(ILogger logger, string device);
}
