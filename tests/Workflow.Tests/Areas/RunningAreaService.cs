using System.Diagnostics;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Areas;

/// <summary>The real inference service, as a process of its own on a free loopback port.</summary>
public sealed class RunningAreaService : IAsyncLifetime
{
    public const string Key = "open-sesame";

    private Process _process;

    public string Url { get; private set; }

    public static ProcessStartInfo StartInfo(string key)
    {
        var start = MapLabelTool.StartInfo("--urls", "http://127.0.0.1:0");
        start.ArgumentList[0] = Path.Combine(AppContext.BaseDirectory, "MapLabel.Inference.dll");
        start.Environment["MAPLABEL_AREA_KEY"] = key;
        return start;
    }

    public async ValueTask InitializeAsync()
    {
        _process = Process.Start(StartInfo(Key));
        while (Url is null)
        {
            var line = await _process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2))
                ?? throw new InvalidOperationException(await _process.StandardError.ReadToEndAsync());
            Url = line.Split("listening on: ") is [_, var url] ? url : null;
        }

        _ = _process.StandardOutput.ReadToEndAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }
}
