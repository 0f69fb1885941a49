using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MapLabel.Advisors.Tests.Language;

internal sealed record Request(
    string Method, string Path, NameValueCollection Query, NameValueCollection Headers, string Body)
{
    public JsonNode Json => JsonNode.Parse(Body);

    /// <summary>The last message of a chat request.</summary>
    public string Prompt => (string)Json["messages"].AsArray()[^1]["content"];

    public bool AsksForPlace => Prompt.Contains("Location (");
}

/// <param name="Body">A string is sent as it is, and anything else as JSON.</param>
internal sealed record Response(
    int Status, object Body, params (string Name, string Value)[] Headers)
{
    public static Response Error(int status, string message, params (string, string)[] headers) =>
        new(status, new { error = new { code = $"{status}", message } }, headers);

    public static Response Chat(string content, string finish = "stop") => new(200, new
    {
        id = "chatcmpl-1",
        @object = "chat.completion",
        created = 1,
        model = "test",
        choices = new[] { new { index = 0, message = new { role = "assistant", content }, finish_reason = finish } },
        usage = new { prompt_tokens = 100, completion_tokens = 7, total_tokens = 107 },
    });
}

/// <summary>
/// A real HTTP server on this machine, which answers as the test says and keeps what it was asked.
/// </summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly HttpListener listener;

    public LoopbackServer(Func<Request, Response> answer)
    {
        for (var attempt = 0; listener?.IsListening != true; attempt++)
        {
            using (var probe = new TcpListener(IPAddress.Loopback, 0))
            {
                probe.Start();
                Url = $"http://{probe.LocalEndpoint}";
            }
            listener = new HttpListener { Prefixes = { Url + "/" } };
            try
            {
                listener.Start();
            }
            catch (HttpListenerException) when (attempt < 5)
            {
            }
        }
        _ = Task.Run(async () =>
        {
            while (listener.IsListening)
            {
                var context = await listener.GetContextAsync();
                _ = Task.Factory.StartNew(
                    () => Serve(context, answer), TaskCreationOptions.LongRunning);
            }
        });
    }

    public string Url { get; }

    public ConcurrentQueue<Request> Requests { get; } = [];

    public void Dispose() => listener.Close();

    private void Serve(HttpListenerContext context, Func<Request, Response> answer)
    {
        using var reader = new StreamReader(context.Request.InputStream);
        var path = Uri.UnescapeDataString(context.Request.Url.AbsolutePath);
        var request =
            new Request(
                context.Request.HttpMethod,
                path,
                context.Request.QueryString,
                context.Request.Headers,
                reader.ReadToEnd());
        Requests.Enqueue(request);
        Response response;
        try
        {
            response = answer(request);
        }
        catch (Exception error)
        {
            response = Response.Error(400, error.Message);
        }
        if (response is null)
        {
            context.Response.Abort();
            return;
        }
        context.Response.StatusCode = response.Status;
        context.Response.ContentType = "application/json";
        foreach (var (name, value) in response.Headers)
            context.Response.AddHeader(name, value);
        context.Response.Close(Encoding.UTF8.GetBytes(response.Body as string ?? JsonSerializer.Serialize(response.Body)), willBlock: true);
    }
}
