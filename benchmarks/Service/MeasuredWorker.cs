using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using MapLabel.Orchestrations.Durable;

namespace MapLabel.Benchmarks.Service;

/// <summary>
/// A <c>maplabel serve</c> process, or the Functions app on the stand-in host, whose log is read for the time of each stage.
/// </summary>
internal sealed partial class MeasuredWorker : IDisposable
{
    private const string Listening = "Listening on ";
    private const string StandInHost = "tests/FunctionsHost/bin/Release/net10.0/FunctionsHost.dll";

    private readonly TaskCompletionSource<string> url = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<(string Job, string Stage, long Milliseconds)> stages = new();
    private readonly bool isFunctionsApp;

    public MeasuredWorker(string tool, string storage)
    {
        isFunctionsApp = Directory.Exists(tool);
        var start = isFunctionsApp
            ? new ProcessStartInfo("dotnet", [StandInHost, tool])
            : new ProcessStartInfo(tool, ["serve", "--storage", storage, "--urls", "http://127.0.0.1:0"]);
        if (isFunctionsApp)
        {
            start.Environment["AzureWebJobsStorage"] = storage;
            start.Environment[ServiceSettings.ScheduleVariable] = "0 0 3 * * *";
        }

        start.Environment["MAPLABEL_MAX_UPLOAD_BYTES"] = "100000000000";
        start.RedirectStandardError = start.RedirectStandardOutput = true;
        Process = Process.Start(start)!;
        Process.BeginOutputReadLine();
        Process.ErrorDataReceived += (_, line) => Read(line.Data);
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public Task<string> Url => url.Task;

    /// <summary>The Functions worker is the host's child, which only Linux tells of.</summary>
    public long PeakBytes
    {
        get
        {
            var children = isFunctionsApp
                ? Directory.GetDirectories($"/proc/{Process.Id}/task").Select(task => File.ReadAllText($"{task}/children"))
                : [];
            using var worker = Process.GetProcessById(
                isFunctionsApp ? int.Parse(string.Concat(children), CultureInfo.InvariantCulture) : Process.Id);
            return worker.PeakWorkingSet64;
        }
    }

    /// <summary>The scratch files that it has open now. They have no names, so this too needs Linux.</summary>
    public long ScratchBytes =>
        !OperatingSystem.IsLinux() ? 0 : new DirectoryInfo($"/proc/{Process.Id}/fd").EnumerateFiles().Sum(LengthIfScratch);

    public ILookup<string, long> MillisecondsOf(string job) =>
        stages.Where(stage => stage.Job == job).ToLookup(stage => stage.Stage, stage => stage.Milliseconds);

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.Dispose();
    }

    private static long LengthIfScratch(FileInfo descriptor)
    {
        try
        {
            using var file = descriptor.LinkTarget is { } target && target.Contains("/maplabel-")
                && target.EndsWith("(deleted)", StringComparison.Ordinal)
                ? File.OpenHandle(descriptor.FullName, share: FileShare.ReadWrite | FileShare.Delete)
                : null;
            return file is null ? 0 : RandomAccess.GetLength(file);
        }
        catch (Exception closed) when (closed is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }

    [GeneratedRegex(@"Job (\w+) ran (\w+) on [\w ]+ in (\d+) ms")]
    private static partial Regex StageFinished();

    private void Read(string? line)
    {
        if (line is null)
            url.TrySetException(new InvalidOperationException("The service stopped before it was listening."));
        else if (line.StartsWith(Listening, StringComparison.Ordinal))
            url.TrySetResult(line[Listening.Length..]);
        else if (!line.StartsWith('{'))
            Console.Error.WriteLine(line);
        else if (StageFinished().Match(line) is { Success: true, Groups: var parts })
            stages.Enqueue((parts[1].Value, parts[2].Value, long.Parse(parts[3].ValueSpan, CultureInfo.InvariantCulture)));
    }
}
