using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Service;

/// <summary>Asks the area service, in batches, and waits while it starts from zero.</summary>
/// <param name="patience">How long one batch may take, with all its attempts.</param>
internal sealed class ServiceLocator(Uri address, string? key, TimeSpan patience) : IAreaLocator
{
    private const int BatchAreas = 256, BatchVertices = 200_000;

    /// <summary>An ingress answers even while its container starts, so an address where nothing listens earns less patience.</summary>
    private static readonly TimeSpan PatienceWithSilence = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Once the service is given up, the other tiles do not each wait again: for a while none asks, and then each asks only briefly.
    /// </summary>
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(10), Doubt = TimeSpan.FromMinutes(1), Brief = TimeSpan.FromSeconds(3);

    // A redirect would send the map to an address that the user never gave.
    private static readonly HttpClient Http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        ConnectTimeout = TimeSpan.FromSeconds(10),
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    })
    { Timeout = Timeout.InfiniteTimeSpan, MaxResponseContentBufferSize = 1 << 20 };

    private readonly Uri _endpoint = new($"{address.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{AreaProtocol.Route}{address.Query}");
    private volatile Outage? _outage;

    public string Description => "the area service";

    /// <summary>Of the address alone, since asking the service would wake its GPU for a map that has not changed.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(address.AbsoluteUri)), 0, 8);

    public async Task<AreaSpot?[]> LocateAsync(IReadOnlyList<Polygon> areas, AreaPlacement style, CancellationToken cancellation)
    {
        var spots = new List<AreaSpot?>();
        foreach (var batch in Batches(areas))
        {
            var request = JsonSerializer.SerializeToUtf8Bytes(LocateRequest.Of(batch, style), AreaJson.Default.LocateRequest);
            spots.AddRange(Read(await PostPatientlyAsync(request, cancellation), batch));
        }

        return [.. spots];
    }

    private static IEnumerable<List<Polygon>> Batches(IReadOnlyList<Polygon> areas)
    {
        for (var next = 0; next < areas.Count;)
        {
            List<Polygon> batch = [areas[next++]];
            var vertices = batch[0].NumPoints;
            while (next < areas.Count && batch.Count < BatchAreas && (vertices += areas[next].NumPoints) <= BatchVertices)
                batch.Add(areas[next++]);
            yield return batch;
        }
    }

    private static IEnumerable<AreaSpot?> Read(byte[] body, List<Polygon> areas)
    {
        try
        {
            if (JsonSerializer.Deserialize(body, AreaJson.Default.LocateReply)?.Spots is { } spots && spots.Length == areas.Count)
                return spots.Zip(areas, (spot, area) => spot is not null && Interior.Holds(area, spot.ToCoordinate()) ? spot : null);
        }
        catch (JsonException)
        {
            // Reported below, like any other reply that is not the protocol's.
        }

        throw new AreaNetworkException("The area service's reply was not a list of one spot for each area.");
    }

    private async Task<byte[]> PostPatientlyAsync(byte[] request, CancellationToken cancellation)
    {
        var outage = _outage;
        if (outage?.Age < Rest)
            throw new AreaNetworkException(outage.Message) { IsOutage = true };

        var started = Stopwatch.GetTimestamp();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(outage?.Age < Doubt && Brief < patience ? Brief : patience);
        var cause = "it did not answer in time";
        try
        {
            for (var pause = 0.2; ; pause = Math.Min(2 * pause, 4))
            {
                var wait = TimeSpan.FromSeconds(pause);
                try
                {
                    using var response = await PostAsync(request, deadline.Token);
                    if (response.IsSuccessStatusCode)
                    {
                        _outage = null;
                        return await response.Content.ReadAsByteArrayAsync(deadline.Token);
                    }

                    ThrowUnlessPassing(response.StatusCode);
                    cause = $"it answered {(int)response.StatusCode}";
                    wait = response.Headers.RetryAfter?.Delta is { } asked && asked > wait && asked < patience ? asked : wait;
                }
                catch (Exception error)
                    when (error is HttpRequestException or OperationCanceledException { InnerException: TimeoutException })
                {
                    cause = error is HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError }
                        ? "no secure connection could be made"
                        : "it could not be reached";
                    if (Stopwatch.GetElapsedTime(started) > PatienceWithSilence && !WasConnected(error))
                        break;
                }

                await Task.Delay(wait, deadline.Token);
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Patience has run out.
        }

        _outage = outage = new($"The area service stayed down: {cause}.", Stopwatch.GetTimestamp());
        throw new AreaNetworkException(outage.Message) { IsOutage = true };
    }

    private static bool WasConnected(Exception error) =>
        error is HttpRequestException { HttpRequestError: HttpRequestError.ResponseEnded or HttpRequestError.Unknown };

    private async Task<HttpResponseMessage> PostAsync(byte[] body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, _endpoint) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        return await Http.SendAsync(request, cancellation);
    }

    private static void ThrowUnlessPassing(HttpStatusCode status)
    {
        if (status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
            throw new AreaNetworkException($"The area service refused the key in {AreaProtocol.KeyVariable} ({(int)status}).");
        if ((int)status is not (408 or 429 or 500 or 502 or 503 or 504))
            throw new AreaNetworkException($"The area service refused the request ({(int)status}).");
    }

    private sealed record Outage(string Message, long Timestamp)
    {
        public TimeSpan Age => Stopwatch.GetElapsedTime(Timestamp);
    }
}
