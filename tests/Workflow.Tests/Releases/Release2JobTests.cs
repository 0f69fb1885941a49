namespace MapLabel.Workflow.Tests.Releases;

public sealed class Release2JobTests(UpgradedFromRelease2 service)
    : StoredJobTests(service), IClassFixture<UpgradedFromRelease2>
{
    [Fact]
    public async Task A_completed_web_map_is_described_and_served_as_it_was()
    {
        await AssertIsDescribedAsItWasAsync("completedWebMap", "completed");
        await AssertIsServedUnchangedAsync("completedWebMap", "jobs", "results");
    }
}
