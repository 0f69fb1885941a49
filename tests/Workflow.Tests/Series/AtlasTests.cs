using MapLabel.Workflow.Tests.Support;
using Microsoft.Data.Sqlite;

namespace MapLabel.Workflow.Tests.Series;

public sealed class TownAtlas : IAsyncLifetime
{
    internal Atlas Atlas { get; private set; }

    public async ValueTask InitializeAsync() => Atlas = await Atlas.OfAsync(
    [
        AtlasTown.Json(), .. AtlasTown.Options, "--index", "--title", "Town", "--scale-bar", "--credit", "Survey",
        "--formats", "geojson,gpkg,svg,png",
    ]);

    public ValueTask DisposeAsync()
    {
        Atlas?.Dispose();
        return ValueTask.CompletedTask;
    }
}

/// <summary>One atlas, whose pages lie as 1 and 2 above 3, 4 and 5.</summary>
public sealed class AtlasTests(TownAtlas town) : IClassFixture<TownAtlas>
{
    // The neatline of an A6 page, in points.
    private const double Left = 34, Right = 263.6, Bottom = 53.9, Top = 365.7;

    private Atlas Atlas => town.Atlas;

    [Fact]
    public void The_pages_have_the_paper_s_size_and_the_empty_one_is_left_out()
    {
        Assert.Equal(5, Atlas.Pages.Count);
        Assert.Equal(6, Atlas.Pdf.NumberOfPages);
        Assert.All(
            Atlas.Pdf.GetPages(), page => Assert.Equal((298, 420), (Math.Round(page.Width), Math.Round(page.Height))));
        Assert.All(
            Atlas.Pages, page => Assert.Equal((Right - Left) / 72 * 0.0254 * 5000, Atlas.FrameOf(page).Width, 1.0));
        Assert.Equal(50, Atlas.FrameOf(Atlas.Pages[0]).Intersection(Atlas.FrameOf(Atlas.Pages[1])).Width, 0.1);
    }

    [Fact]
    public void Streets_and_areas_are_named_whole_on_each_page_that_they_cross()
    {
        Assert.Equal([3, 4, 5], Atlas.PagesOf("Pitkäkatu"));
        Assert.Equal([1, 3], Atlas.PagesOf("Yrjönkatu"));
        Assert.Equal([1, 2, 3, 4], Atlas.PagesOf("Isojärvi"));
        Assert.Equal([3, 4], Atlas.PagesOf("Raja"));
        Assert.All(Atlas.Files.Features, label => Assert.True(
            Atlas.FrameOf(Atlas.Pages[(int)label["properties"]["page"] - 1]).Contains(Sheet.BoundsOf(label))));
    }

    [Fact]
    public void Each_feature_is_accounted_for_once_and_a_street_without_room_is_reported()
    {
        var report = Atlas.Files.Report;

        Assert.Equal((13, 12, 1), ((int)report["features"], (int)report["placed"], (int)report["unplaced"]));
        Assert.Equal("line-too-short", (string)report["omissions"][0]["reason"]);
        Assert.Equal(["Tynkäkuja"], Atlas.Pages[3]["unnamedLines"].AsArray().GetValues<string>());
        Assert.EndsWith(": Tynkäkuja.", Assert.Single(Atlas.Files.Notes, note => note.Contains("index lacks")));
        Assert.Equal(Atlas.Files.Labels.Count, (int)report["labels"]);
    }

    [Theory]
    [InlineData(1, "", "2", "3", "")]
    [InlineData(2, "", "", "4", "1")]
    [InlineData(4, "2", "5", "", "3")]
    [InlineData(5, "", "", "", "4")]
    public void The_margins_carry_the_page_s_number_and_point_to_its_neighbours(
        int page, string above, string right, string below, string left)
    {
        const double Marks = 11, Pointers = 22;
        string Beside(Func<double, bool> holds) => Atlas.TextIn(page, (x, y) => holds(x) && y is > Bottom and < Top);

        Assert.Equal(above, Atlas.TextIn(page, (_, y) => y is > Top + Marks and < Top + Pointers));
        Assert.Equal(below, Atlas.TextIn(page, (_, y) => y is < Bottom - Marks and > Bottom - Pointers));
        Assert.Equal((left, right), (Beside(x => x < Left - Marks), Beside(x => x > Right + Marks)));
        Assert.Equal($"{page}Town", Atlas.TextIn(page, (_, y) => y > Top + Pointers));
        Assert.Equal("0100 mSurvey", Atlas.TextIn(page, (_, y) => y < Bottom - Pointers));
    }

    [Fact]
    public void The_index_is_true_and_lists_every_label_but_the_house_number()
    {
        Assert.All(Atlas.Index, row => Assert.Contains(
            row.Square,
            Atlas.SquaresOf(row.Text, row.Page, y => y is > Top and < Top + 10, x => x is < Left and > Left - 10)));

        var labels = Atlas.Files.Labels.Select(label => ((string)label["text"], (int)label["page"])).ToHashSet();
        Assert.True(labels.Remove(("12 b", 5)));
        Assert.Equal(labels, Atlas.Index.Select(row => (row.Text, row.Page)).ToHashSet());
    }

    [Fact]
    public void The_index_is_sorted_in_the_language_of_its_names_and_printed_at_the_back()
    {
        string[] names =
        [
            "=Kaava", "Isojärvi", "Laituri 9", "Laituri 10", "Pitkäkatu", "Raja", "Yrjönkatu", "Zeta",
            "Åbo", "Äyrätie", "Öljykuja",
        ];

        Assert.Equal(names, Atlas.Index.Select(row => row.Text).Distinct());
        Assert.Equal("6I–ÖTown", Atlas.TextIn(6, (_, y) => y > Top + 22));
        Assert.StartsWith("text,page,square\n'=Kaava,5,", Atlas.Files.Text("index.csv"));
        Assert.All(Atlas.Index.GroupBy(row => row.Text), rows => Assert.Contains(
            (rows.Key + string.Join(',', rows.Select(row => $"{row.Page}{row.Square}"))).Replace(" ", ""),
            Atlas.Pdf.GetPage(6).Text.Replace(" ", "")));
    }

    [Fact]
    public void The_other_formats_tell_the_pages_apart()
    {
        var package = Path.Combine(Atlas.Files.Folder, "labels.gpkg");
        using var database = new SqliteConnection($"Data Source={package};Pooling=false");
        database.Open();
        using var query = new SqliteCommand("SELECT group_concat(page) FROM labels", database);

        Assert.Equal(string.Join(',', Atlas.Files.Labels.Select(label => label["page"])), query.ExecuteScalar());
        Assert.Equal(10, Directory.GetFiles(Atlas.Files.Folder, "page-*").Length);
        Assert.Contains("Öljykuja", Atlas.Files.Text("page-5.svg"));
        Assert.DoesNotContain("Öljykuja", Atlas.Files.Text("page-1.svg"));
    }
}
