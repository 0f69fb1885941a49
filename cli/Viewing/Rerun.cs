using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using MapLabel.Orchestrations.Durable;

namespace MapLabel.Cli.Viewing;

/// <summary>A run as the viewer is told of it.</summary>
internal sealed record RerunView(string Id, JobStatus Status, string Doing, int Percent, string? Error);

/// <summary>One run of <c>label</c> for the viewer, in a process of its own, which gives its memory back.</summary>
internal sealed class Rerun
{
    private const string ProgressPrefix = "progress: ";
    private const string ErrorPrefix = "maplabel: ";
    private const int MostErrorLines = 20;

    private volatile RerunView view = new(JobRecord.NewId(), JobStatus.Running, "starting", 0, null);

    public Rerun(LabelRun run, string folder, byte[] pins, CancellationToken stop) =>
        Ended = RunAsync(run, folder, pins, stop);

    public RerunView View => view;

    /// <summary>It never fails: <see cref="View"/> has the cause.</summary>
    public Task Ended { get; }

    private static ProcessStartInfo ThisTool(string[] arguments)
    {
        var program = Environment.ProcessPath!;
        var isHosted = Path.GetFileNameWithoutExtension(program).Equals("dotnet", StringComparison.OrdinalIgnoreCase);
        return new ProcessStartInfo(program, isHosted ? [typeof(Rerun).Assembly.Location, .. arguments] : arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
        };
    }

    private async Task RunAsync(LabelRun run, string folder, byte[] pins, CancellationToken stop)
    {
        string? error;
        try
        {
            error = Directory.Exists(run.Directory)
                ? await LabelAsync(run, folder, pins, stop)
                : $"The map was made in the folder {run.Directory}, which is no longer there.";
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or Win32Exception)
        {
            error = exception.Message;
        }

        view = view with { Status = error is null ? JobStatus.Completed : JobStatus.Failed, Error = error };
    }

    /// <summary>Returns why it failed, or null.</summary>
    private async Task<string?> LabelAsync(LabelRun run, string folder, byte[] pins, CancellationToken stop)
    {
        var scratch = Directory.CreateTempSubdirectory("maplabel-");
        try
        {
            var pinsPath = Path.Combine(scratch.FullName, "pins.json");
            await File.WriteAllBytesAsync(pinsPath, pins, CancellationToken.None);
            var start = ThisTool(run.Correcting(folder, pinsPath));
            start.WorkingDirectory = run.Directory;

            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            await using var stopping = stop.Register(() => process.Kill(entireProcessTree: true));
            var messages = await FollowAsync(process.StandardError);
            await process.WaitForExitAsync(CancellationToken.None);
            if (process.ExitCode == 0)
                return null;

            return messages.Length > 0
                ? messages.Replace(pinsPath, "The corrections", StringComparison.Ordinal)
                : $"The run was stopped, with the exit code {process.ExitCode}.";
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Takes up the lines of progress, and returns the others.</summary>
    private async Task<string> FollowAsync(StreamReader output)
    {
        List<string> messages = [];
        while (await output.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(ProgressPrefix, StringComparison.Ordinal)
                && line.Split(' ', 3) is [_, var share, var doing]
                && int.TryParse(share, CultureInfo.InvariantCulture, out var percent))
            {
                view = view with { Doing = doing, Percent = percent };
            }
            else if (messages.Count < MostErrorLines)
            {
                var hasPrefix = line.StartsWith(ErrorPrefix, StringComparison.Ordinal);
                messages.Add(hasPrefix ? line[ErrorPrefix.Length..] : line);
            }
        }

        return string.Join('\n', messages);
    }
}
