using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MapLabel.Benchmarks.Service;

/// <summary>A <c>maplabel serve</c> process whose log is read for the time of each stage.</summary>
internal sealed class MeasuredWorker : IDisposable
{
    private const string Listening = "Listening on ";

    private readonly TaskCompletionSource<string> url = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<(string Job, string Stage, long Milliseconds)> stages = new();

    public MeasuredWorker(string tool, string storage)
    {
        Process = Process.Start(new ProcessStartInfo(tool, ["serve", "--storage", storage, "--urls", "http://127.0.0.1:0"])
        {
            RedirectStandardError = true,
        })!;
        Process.ErrorDataReceived += (_, line) => Read(line.Data);
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public Task<string> Url => url.Task;

    public ILookup<string, long> MillisecondsOf(string job) =>
        stages.Where(stage => stage.Job == job).ToLookup(stage => stage.Stage, stage => stage.Milliseconds);

    public void Dispose()
    {
        Process.Kill();
        Process.Dispose();
    }

    private void Read(string? line)
    {
        if (line is null)
            url.TrySetException(new InvalidOperationException("The service stopped before it was listening."));
        else if (line.StartsWith(Listening, StringComparison.Ordinal))
            url.TrySetResult(line[Listening.Length..]);
        else if (!line.StartsWith('{'))
            Console.Error.WriteLine(line);
        else if (JsonNode.Parse(line)!["State"] is { } state && state["Milliseconds"] is { } time)
            stages.Enqueue(((string)state["JobId"]!, (string)state["Stage"]!, (long)time));
    }
}
