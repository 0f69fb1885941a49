using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Serving;

internal sealed record Span(string Trace, string Id, string Parent, string Name, ulong Start, ulong End);

/// <summary>Takes OTLP exports, and reads as much of their Protobuf as the tests ask about.</summary>
internal sealed class Collector
{
    public ConcurrentQueue<Span> Spans { get; } = new();

    /// <summary>Each metric's points in each export.</summary>
    public ConcurrentQueue<(string Name, long Value)> Points { get; } = new();

    public static string[] Settings(string url) =>
    [
        $"OTEL_EXPORTER_OTLP_ENDPOINT={url}", "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf", "OTEL_BSP_SCHEDULE_DELAY=200",
        "OTEL_METRIC_EXPORT_INTERVAL=300",
    ];

    public async Task TakeAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);

        // Resources hold scopes, and those hold the spans or metrics.
        var items = Fields(body.ToArray())[1].SelectMany(resource => Fields(resource)[2]).SelectMany(scope => Fields(scope)[2])
            .Select(Fields);
        if (context.Request.Path == "/v1/traces")
            items.ToList().ForEach(TakeSpan);
        else if (context.Request.Path == "/v1/metrics")
            items.ToList().ForEach(TakeMetric);
    }

    private static ILookup<int, byte[]> Fields(byte[] message)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        List<(int Number, byte[] Value)> fields = [];
        while (reader.BaseStream.Position < message.Length)
        {
            var key = reader.Read7BitEncodedInt();
            fields.Add((key >> 3, (key & 7) switch
            {
                0 => BitConverter.GetBytes(reader.Read7BitEncodedInt64()),
                1 => reader.ReadBytes(8),
                2 => reader.ReadBytes(reader.Read7BitEncodedInt()),
                _ => reader.ReadBytes(4),
            }));
        }

        return fields.ToLookup(field => field.Number, field => field.Value);
    }

    private void TakeSpan(ILookup<int, byte[]> span)
    {
        string Hex(int field) => Convert.ToHexStringLower(span[field].SingleOrDefault() ?? []);
        ulong Time(int field) => BitConverter.ToUInt64(span[field].Single());
        Spans.Enqueue(new Span(Hex(1), Hex(2), Hex(4), Encoding.UTF8.GetString(span[5].Single()), Time(7), Time(8)));
    }

    private void TakeMetric(ILookup<int, byte[]> metric)
    {
        var gaugesAndSums = metric[5].Concat(metric[7]);
        foreach (var value in gaugesAndSums.SelectMany(data => Fields(data)[1]).SelectMany(point => Fields(point)[6]))
            Points.Enqueue((Encoding.UTF8.GetString(metric[1].Single()), BitConverter.ToInt64(value)));
    }
}
