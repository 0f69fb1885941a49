using System.Diagnostics;

namespace MapLabel.Workflow.Tests.Support;

/// <summary>A running <c>maplabel view</c>.</summary>
internal sealed class ViewProcess(Process process) : IDisposable
{
    public string Url { get; private set; }

    public static async Task<ViewProcess> StartAsync(string folder)
    {
        var process = Process.Start(MapLabelTool.StartInfo("view", folder));
        var view = new ViewProcess(process) { Url = await process.StandardOutput.ReadLineAsync() };
        return view.Url is not null ? view : throw new InvalidOperationException(await process.StandardError.ReadToEndAsync());
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
