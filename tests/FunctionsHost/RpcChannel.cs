using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace MapLabel.FunctionsHost;

/// <summary>
/// The host's end of the gRPC stream to the worker. The worker's package describes the messages, so they are written as JSON.
/// </summary>
internal sealed class RpcChannel
{
    public const string Route = "/AzureFunctionsRpcMessages.FunctionRpc/EventStream";

    /// <summary>A gRPC frame starts with a byte for compression and four for its length.</summary>
    private const int HeadLength = 5;

    private static readonly MessageDescriptor Message = (MessageDescriptor)Type
        .GetType("Microsoft.Azure.Functions.Worker.Grpc.Messages.StreamingMessage, Microsoft.Azure.Functions.Worker.Grpc",
        throwOnError: true)!
        .GetProperty("Descriptor")!.GetValue(null)!;

    private readonly Channel<object> outbox = Channel.CreateUnbounded<object>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonNode>> waiting = new();

    public async Task ServeAsync(HttpContext http)
    {
        http.Response.ContentType = "application/grpc";
        await http.Response.Body.FlushAsync();
        await Task.WhenAny(WriteAllAsync(http.Response.Body, http.RequestAborted), ReadAllAsync(http.Request.Body));
    }

    /// <param name="answer">The id of an invocation, or else the kind of the message that answers.</param>
    public async Task<JsonNode> AskAsync(string answer, object message)
    {
        var awaited = waiting[answer] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await outbox.Writer.WriteAsync(message);
        var response = await awaited.Task;
        if ((string?)response["result"]?["status"] == "Success")
            return response;

        // The Durable extension parses the failure out of exactly this text.
        var exception = response["result"]?["exception"];
        throw new InvalidOperationException($"Result: Failure\nException: {exception?["message"]}\nStack: {exception?["stackTrace"]}");
    }

    /// <summary>In the shape of the lines that <c>maplabel serve</c> writes.</summary>
    private static void Log(JsonNode entry) => Console.Error.WriteLine(JsonSerializer.Serialize(
        new { LogLevel = (string?)entry["level"], Category = (string?)entry["category"], Message = (string?)entry["message"] }));

    private async Task WriteAllAsync(Stream stream, CancellationToken cancellation)
    {
        await foreach (var message in outbox.Reader.ReadAllAsync(cancellation))
        {
            var body = JsonParser.Default.Parse(JsonSerializer.Serialize(message), Message).ToByteArray();
            byte[] frame = [.. new byte[HeadLength], .. body];
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), body.Length);
            await stream.WriteAsync(frame, cancellation);
        }
    }

    private async Task ReadAllAsync(Stream stream)
    {
        var head = new byte[HeadLength];
        while (await stream.ReadAtLeastAsync(head, HeadLength, throwOnEndOfStream: false) == HeadLength)
        {
            var body = new byte[BinaryPrimitives.ReadInt32BigEndian(head.AsSpan(1))];
            await stream.ReadExactlyAsync(body);
            var message = JsonNode.Parse(JsonFormatter.Default.Format(Message.Parser.ParseFrom(body)))!.AsObject();
            var (kind, content) = message.Single(part => part.Key != "requestId");
            if (kind == "rpcLog")
                Log(content!);
            else if (waiting.TryRemove((string?)content!["invocationId"] ?? kind, out var awaited))
                awaited.SetResult(content);
        }
    }
}
