namespace MapLabel.Workflow.Tests.Releases;

public sealed class Release1JobTests(UpgradedFromRelease1 service)
    : StoredJobTests(service), IClassFixture<UpgradedFromRelease1>
{
    [Fact]
    public Task An_unfinished_job_completes_under_its_id_with_todays_labels() => AssertHasTodaysLabelsAsync(
        "inBatch", "survey.geojson", "--crs", "pixels", "--formats", "geojson", "--tile-size", "256");

    [Fact]
    public Task An_unfinished_upload_completes_under_its_id_with_its_settings_and_todays_labels() =>
        AssertUploadHasTodaysLabelsAsync("inInlineRound", "villages.csv");
}
