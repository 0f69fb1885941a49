using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Web;

namespace MapLabel.Cli.Submitting;

/// <summary>Calls the routes of either durable host, and waits out a service that is busy or restarting.</summary>
internal sealed class ServiceClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly HttpClient http;
    private volatile bool hasAnswered;

    /// <exception cref="InputException">The address is malformed.</exception>
    public ServiceClient(string url, string? key)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https") || address.Query.Length > 0)
            throw new InputException(
                $"--url: expected an address such as {ServeCommand.DefaultUrl}. A key belongs in {AccessGuard.KeyVariable}.");

        // A redirect would carry the key to another host.
        var root = address.AbsoluteUri.TrimEnd('/');
        http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback })
        {
            BaseAddress = new Uri(root.EndsWith("/api", StringComparison.Ordinal) ? $"{root}/" : $"{root}/api/"),
            Timeout = TimeSpan.FromHours(1),
        };
        if (key is not null)
            http.DefaultRequestHeaders.TryAddWithoutValidation(AccessGuard.KeyHeader, key);
    }

    public string Address => http.BaseAddress!.AbsoluteUri;

    /// <summary>Null if the service has no such route.</summary>
    public Task<TransferView?> BeginTransferAsync(string name, long bytes, string settings, CancellationToken cancellation)
    {
        var route = $"{PostRoutes.Transfers}?name={Uri.EscapeDataString(name)}&{MapRequest.BytesKey}={bytes}";
        return TransferAsync(() => new HttpRequestMessage(HttpMethod.Post, route) { Content = new StringContent(settings) }, cancellation);
    }

    public Task<TransferView?> FindTransferAsync(string id, CancellationToken cancellation) =>
        TransferAsync(() => new HttpRequestMessage(HttpMethod.Get, $"{PostRoutes.Transfers}/{id}"), cancellation);

    public async Task PutBlockAsync(string id, int block, byte[] content, CancellationToken cancellation)
    {
        var route = $"{PostRoutes.Transfers}/{id}/{block}";
        using var response = await SendAsync(() => new(HttpMethod.Put, route) { Content = new ByteArrayContent(content) }, cancellation);
    }

    public async Task<string> FinishTransferAsync(string id, CancellationToken cancellation)
    {
        using var response = await SendAsync(() => new HttpRequestMessage(HttpMethod.Post, $"{PostRoutes.Transfers}/{id}"), cancellation);
        return (await ReadAsync<Accepted>(response, cancellation)).Id;
    }

    /// <summary>Sends a file in one request, and returns the job's id.</summary>
    /// <param name="path">Null if the settings name an earlier job, whose file is meant.</param>
    public async Task<string> SubmitAsync(string? path, string settings, CancellationToken cancellation)
    {
        MultipartFormDataContent Form()
        {
            var form = new MultipartFormDataContent { { new StringContent(settings), "settings" } };
            if (path is not null)
                form.Add(new StreamContent(File.OpenRead(path)), "file");
            return form;
        }

        var route = path is null ? "maps" : $"maps?name={Uri.EscapeDataString(Path.GetFileName(path))}";
        using var response = await SendAsync(() => new HttpRequestMessage(HttpMethod.Post, route)
        {
            Headers = { ExpectContinue = true },
            Content = Form(),
        }, cancellation, mayRepeat: false);
        return (await ReadAsync<Accepted>(response, cancellation)).Id;
    }

    public async Task<JobView> GetAsync(string id, CancellationToken cancellation)
    {
        using var response = await SendAsync(() => new HttpRequestMessage(HttpMethod.Get, $"maps/{id}"), cancellation);
        return await ReadAsync<JobView>(response, cancellation);
    }

    public async Task DownloadAsync(string id, string file, Stream target, CancellationToken cancellation)
    {
        var route = $"maps/{id}/{string.Join('/', file.Split('/').Select(Uri.EscapeDataString))}";
        using var response = await SendAsync(() => new HttpRequestMessage(HttpMethod.Get, route), cancellation);
        await response.Content.CopyToAsync(target, cancellation);
    }

    /// <summary>An address that opens the job's results without the key.</summary>
    public async Task<Uri> LinkAsync(string id, CancellationToken cancellation)
    {
        using var response = await SendAsync(() => new(HttpMethod.Post, $"links/{id}"), cancellation);
        return new Uri(Address + (await ReadAsync<LinkView>(response, cancellation)).Path);
    }

    /// <summary>Tries once, briefly, since the user is waiting to leave.</summary>
    public async Task CancelAsync(string id)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await ((Task)http.DeleteAsync($"maps/{id}", limit.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => http.Dispose();

    private async Task<TransferView?> TransferAsync(Func<HttpRequestMessage> create, CancellationToken cancellation)
    {
        using var response = await SendAsync(create, cancellation, mayBeMissing: true);
        return response.IsSuccessStatusCode ? await ReadAsync<TransferView>(response, cancellation) : null;
    }

    /// <param name="mayRepeat">False for a request that may have started a job by the time that it meets a fault.</param>
    private async Task<HttpResponseMessage> SendAsync(
        Func<HttpRequestMessage> create, CancellationToken cancellation, bool mayRepeat = true, bool mayBeMissing = false)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (true)
        {
            using var request = create();

            var pause = TimeSpan.FromSeconds(2);
            try
            {
                var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                hasAnswered = true;
                if (response.IsSuccessStatusCode || (mayBeMissing && response.StatusCode == HttpStatusCode.NotFound))
                    return response;

                using (response)
                {
                    var passing = response.StatusCode == HttpStatusCode.TooManyRequests || (mayRepeat && (int)response.StatusCode >= 500);
                    if (!passing || DateTime.UtcNow > deadline)
                        throw await RefusalAsync(response, cancellation);
                    pause = TimeSpan.FromSeconds(Math.Clamp(response.Headers.RetryAfter?.Delta?.TotalSeconds ?? 2, 1, 60));
                }
            }
            catch (HttpRequestException unreachable)
            {
                // A service that has never answered is more likely a wrong address than a break.
                if (!mayRepeat || !hasAnswered || DateTime.UtcNow > deadline)
                    throw new CommandFailedException(
                        $"{http.BaseAddress} cannot be reached. Is 'maplabel serve' running? {unreachable.Message}", unreachable);
            }

            await Task.Delay(pause, cancellation);
        }
    }

    private async Task<T> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return await response.Content.ReadFromJsonAsync<T>(BlobCalls.Json, cancellation) ?? throw new JsonException();
        }
        catch (JsonException malformed)
        {
            throw new CommandFailedException(
                $"{http.BaseAddress} answered {(int)response.StatusCode}, and not as a MapLabel service.", malformed);
        }
    }

    private async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.StatusCode == HttpStatusCode.Unauthorized)
            return new CommandFailedException($"The service wants its key. Set {AccessGuard.KeyVariable} to it.");

        var error = (await ReadAsync<Refused>(response, cancellation)).Error;
        return response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge
            ? new InputException(error)
            : new CommandFailedException($"The service answered {(int)response.StatusCode}. {error}");
    }

    private sealed record Accepted(string Id);

    private sealed record Refused(string Error);
}
