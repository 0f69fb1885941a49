namespace MapLabel.Workflow.Tests.Releases;

public sealed class Release2JobTests(UpgradedFromRelease2 service)
    : StoredJobTests(service), IClassFixture<UpgradedFromRelease2>
{
    // The stored work follows a model's proposals, and today's service has no model, so any reuse would show.
    [Fact]
    public Task A_half_done_web_map_starts_afresh_under_its_id_and_gets_todays_labels() =>
        AssertHasTodaysLabelsAsync("halfWebMap", "county.geojson", "--zoom", "8-14");

    [Fact]
    public Task A_half_done_sheet_starts_afresh_under_its_id_and_gets_todays_labels() =>
        AssertUploadHasTodaysLabelsAsync("halfSheet", "survey.csv");

    [Fact]
    public async Task A_completed_web_map_is_described_and_served_as_it_was()
    {
        await AssertIsDescribedAsItWasAsync("completedWebMap", "completed");
        await AssertIsServedUnchangedAsync("completedWebMap", "jobs", "results");
    }
}
