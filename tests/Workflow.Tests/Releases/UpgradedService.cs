using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>Today's <c>serve</c>, on the account that a release left behind when it was killed.</summary>
public abstract class UpgradedService : IAsyncLifetime
{
    private protected UpgradedService(Release release)
    {
        Release = release;
        Dump = AccountDump.Read(release.Written("account.json.gz"));
        OldJobs = release.WrittenJson("jobs.json");
    }

    internal Release Release { get; }

    internal AccountDump Dump { get; }

    /// <summary>The release's last answer about each job, under the job's part in these tests.</summary>
    internal JsonNode OldJobs { get; }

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
        GC.SuppressFinalize(this);
    }
}

public sealed class UpgradedFromRelease1() : UpgradedService(Release.Release1);

public sealed class UpgradedFromRelease2() : UpgradedService(Release.Release2);
