using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>Today's <c>serve</c>, on the account that the first release left behind when it was killed.</summary>
public sealed class UpgradedService : IAsyncLifetime
{
    internal AccountDump Dump { get; } = AccountDump.Read(Release1.Written("account.json.gz"));

    /// <summary>The first release's last answer about each job, under the job's part in these tests.</summary>
    internal JsonNode OldJobs { get; } = Release1.WrittenJson("jobs.json");

    internal TestStorage Storage { get; private set; }

    internal ServeProcess Serve { get; private set; }

    internal string IdOf(string role) => (string)OldJobs[role]["id"];

    public async ValueTask InitializeAsync()
    {
        Storage = await TestStorage.StartAsync();
        await Dump.RestoreAsync(Storage.Connection);
        Serve = await Storage.ServeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        Serve?.Dispose();
        if (Storage is not null)
            await Storage.DisposeAsync();
    }
}
