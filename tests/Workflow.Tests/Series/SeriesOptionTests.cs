using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Series;

public sealed class SeriesOptionTests
{
    [Fact]
    public async Task A_pin_or_a_correction_holds_on_the_page_where_its_label_lies_whole()
    {
        // The frame of page 3 ends 347 m east of the town's corner, and that of page 4 begins at 297 m.
        const string Pins = """
            {"formatVersion": 2,
             "pins": [{"text": "Pitkäkatu", "x": 385560, "y": 6670100}, {"text": "Åbo", "x": 385900, "y": 6670900}],
             "corrections": [{"text": "Raja", "x": 385340, "y": 6670060}, {"text": "Zeta", "reword": "Alfa"}]}
            """;
        using var atlas = await Atlas.OfAsync([AtlasTown.Json(), .. AtlasTown.Options, "--index", "--pins", Pins]);

        var pinned = atlas.Files.Labels.Where(label => (string)label["placed_by"] == "pin");
        Assert.Equal(
            [("Pitkäkatu", 4, new Coordinate(385560, 6670100)), ("Raja", 4, new Coordinate(385340, 6670060))],
            pinned.Select(label => ((string)label["text"], (int)label["page"], Sheet.PlaceOf(label))).Order());
        Assert.Equal([3, 4, 5], atlas.PagesOf("Pitkäkatu"));
        Assert.Equal([3, 4], atlas.PagesOf("Raja"));
        Assert.Equal([2], atlas.PagesOf("Åbo"));
        Assert.EndsWith(": Åbo.", Assert.Single(atlas.Files.Notes, note => note.Contains("pins are not followed")));
        Assert.All(atlas.Files.Report["corrections"].AsArray(), row => Assert.Equal("applied", (string)row["status"]));
        Assert.Equal(["Alfa"], atlas.Index.Select(row => row.Text).Intersect(["Alfa", "Zeta"]));
    }

    [Fact]
    public async Task Sheet_lines_give_the_pages_their_names_and_order()
    {
        var sheets = AtlasTown.Collection(
        [
            AtlasTown.Sheet("West", 10, 0, 0, 300, 400), AtlasTown.Sheet("Sea", 1, 2000, 0, 2300, 400),
            AtlasTown.Sheet("East", 9, 300, 0, 600, 400),
        ]);
        using var atlas = await Atlas.OfAsync([AtlasTown.Json(), sheets, .. AtlasTown.Options, "--sheets", "given-1"]);

        Assert.Equal(["East", "West"], atlas.Pages.Select(page => (string)page["name"]));
        Assert.Equal(2, atlas.Pdf.NumberOfPages);
        Assert.Contains("2West", atlas.Pdf.GetPage(2).Text);
        Assert.Equal([1, 2], atlas.PagesOf("Pitkäkatu"));
        Assert.DoesNotContain("West", atlas.Files.Texts);
        Assert.Contains(atlas.Files.Notes, note => note.EndsWith("left out: Sea.", StringComparison.Ordinal));
        Assert.Equal(13, (int)atlas.Files.Report["placed"] + (int)atlas.Files.Report["unplaced"]);
    }

    [Fact]
    public async Task The_pages_of_a_frame_are_full_and_the_order_of_rows_and_the_threads_change_no_byte()
    {
        string[] options = [.. AtlasTown.Options, "--index", "--bbox", "385000,6670000,385500,6670600"];
        using var first = await Atlas.OfAsync([AtlasTown.Json(), .. options, "--threads", "1"]);
        using var second = await Atlas.OfAsync([AtlasTown.Json(isReversed: true), .. options, "--threads", "4"]);

        var frame = new Envelope(385000, 385500, 6670000, 6670600);
        Assert.Equal(4, first.Pages.Count);
        Assert.All(
            first.Pages.Select(Atlas.FrameOf),
            page => Assert.True(frame.Covers(page) && page.Width > 400 && page.Height > 540));
        Assert.Equal(ResultFiles.In(first.Files.Folder), ResultFiles.In(second.Files.Folder));
        Assert.Contains(
            "The rows of pages overlap by 91%. At --scale 5500 the map would need one row less.", first.Files.Notes);
    }

    [Fact]
    public async Task One_sheet_has_an_index_too_in_the_language_of_its_style()
    {
        using var atlas = await Atlas.OfAsync(
            AtlasTown.Json(), "--crs", "32635", "--scale", "5000", "--index", "--formats", "pdf",
            "--style", """{"language": "de"}""");

        var top = atlas.Pdf.GetPage(1).Height;
        Assert.Equal(2, atlas.Pdf.NumberOfPages);
        Assert.Equal(["=Kaava", "Åbo", "Äyrätie", "Isojärvi"], atlas.Index.Select(row => row.Text).Distinct().Take(4));
        Assert.All(atlas.Index, row => Assert.Contains(
            row.Square, atlas.SquaresOf(row.Text, row.Page, y => y > top - 10, x => x < 10)));
    }

    [Fact]
    public async Task Each_page_numbers_its_own_keys()
    {
        using var atlas = await Atlas.OfAsync(
            SampleMaps.Towns(500), "--zoom", "10", "--paper", "A5", "--series", "--style", """{"fitting": ["key"]}""");

        var numbers = atlas.Files.Labels.Where(label => label["key"] is not null);
        var pages = numbers.GroupBy(label => (int)label["page"]).ToList();
        Assert.True(pages.Count > 1);
        Assert.All(pages, keyed =>
        {
            var text = atlas.Pdf.GetPage(keyed.Key).Text;
            Assert.Equal(Enumerable.Range(1, keyed.Count()), keyed.Select(label => (int)label["key"]));
            Assert.All(keyed, label => Assert.Contains($"{label["key"]}{label["text"]}", text));
        });
    }

    [Theory]
    [InlineData("--series --paper A5", "--paper A5 --scale")]
    [InlineData("--series --paper A5 --scale 20000", "more than 2,000 pages")]
    [InlineData("--series --paper A5 --scale 5e6 --formats html", "viewer")]
    [InlineData("--series --paper A5 --scale 5e6 --sheets countries", "no layer to draw")]
    [InlineData("--series --paper A5 --scale 5e6 --overlap 90", "too little")]
    [InlineData("--series --paper A5 --scale 5e6 --previous LABELS", "revises one sheet")]
    [InlineData("--sheets countries", "goes with --series")]
    [InlineData("--index --zoom 4-6", "range of zooms")]
    public async Task A_series_that_cannot_be_made_is_refused_with_its_cause(string options, string cause)
    {
        using var folder = new TempFolder();
        var countries = Path.Combine(MapLabelTool.Repository, "samples", "countries.geojson");
        var words = options.Split(' ').Select(word => word == "LABELS" ? countries : word);

        var result = await MapLabelTool.RunAsync(["label", countries, "--out", folder["out"], .. words]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }
}
