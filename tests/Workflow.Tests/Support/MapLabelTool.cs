using System.Diagnostics;

namespace MapLabel.Workflow.Tests.Support;

internal sealed record ToolResult(int ExitCode, string Output, string Error);

/// <summary>Runs the built tool as its own process, as a user would.</summary>
internal static class MapLabelTool
{
    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static string Cache { get; } = Path.Combine(AppContext.BaseDirectory, "cache");

    public static Task SignalAsync(Process process, string signal) =>
        RunAsync(new ProcessStartInfo("sh", ["-c", $"kill -{signal} {process.Id}"]));

    public static Task<ToolResult> RunAsync(params string[] args) => RunAsync(StartInfo(args));

    public static async Task<ToolResult> RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        return new ToolResult(process.ExitCode, await output, await error);
    }

    /// <summary>
    /// The developer's own MapLabel settings are left out, and the cache lies beside the tests. A word such as OTEL_X=1 sets a variable.
    /// </summary>
    public static ProcessStartInfo StartInfo(params string[] args)
    {
        var start = new ProcessStartInfo(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "maplabel.dll"), .. args.Where(word => !IsOurs(word))])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(IsOurs).ToList())
            start.Environment.Remove(name);
        start.Environment["MAPLABEL_CACHE"] = Cache;
        foreach (var variable in args.Where(IsOurs).Select(word => word.Split('=', 2)))
            start.Environment[variable[0]] = variable[1];
        return start;
    }

    private static bool IsOurs(string variable) => variable.Split('_') is ["MAPLABEL" or "OTEL", _, ..];

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "MapLabel.slnx")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}
