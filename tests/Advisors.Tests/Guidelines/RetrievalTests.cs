using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine;

namespace MapLabel.Advisors.Tests.Guidelines;

public class RetrievalTests(ITestOutputHelper output)
{
    /// <summary>
    /// Only held-out queries are judged, and only the misses of the others are shown, so that nobody tunes to the former.
    /// </summary>
    [Theory]
    [InlineData(null, "queries.tsv")]
    [InlineData("county.md", "county.tsv")]
    [InlineData("visitors.md", "visitors.tsv")]
    public async Task The_right_section_comes_first_for_held_out_queries(string? guidelines, string queries)
    {
        static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "Guidelines", file);
        var library = guidelines is null ? GuidelineLibrary.BuiltIn : GuidelineLibrary.Read(PathOf(guidelines));
        var results = new List<(string Share, bool Right)>();
        foreach (var row in File.ReadLines(PathOf(queries)).Where(line => !line.StartsWith('#')).Select(line => line.Split('\t')))
        {
            var first = (await library.SearchAsync(row[2], 1, default))[0].Section.Title;
            Assert.Contains(library.Sections, section => section.Title == row[1]);
            results.Add((row[0], first == row[1]));
            if (first != row[1] && row[0] == "tuning")
                output.WriteLine($"'{row[2]}' found '{first}', not '{row[1]}'");
        }

        var shares = results.ToLookup(result => result.Share, result => result.Right);
        foreach (var share in shares)
            output.WriteLine($"{share.Key}: {share.Count(right => right)} of {share.Count()}");
        Assert.True(shares["held-out"].Count() >= 20);
        Assert.InRange(shares["held-out"].Average(right => right ? 1 : 0), 0.85, 1);
    }

    [Theory]
    [InlineData(null, "building=yes", "Old Chapel House", "Buildings and structures")]
    [InlineData(null, "amenity=restaurant", "Old Chapel", "Food and drink")]
    [InlineData(null, "=", "Old Chapel bistro", "Food and drink; Other points")]
    [InlineData("visitors.md", "amenity=restaurant", "Old Chapel", "Eating out; Food and drink")]
    [InlineData("visitors.md", "office=lawyer", "Blue River", "Offices and workshops")]
    public async Task A_prompt_quotes_only_the_sections_that_apply(string? guidelines, string sort, string name, string expected)
    {
        using var desk = new Desk();
        using var advisor = desk.Advisor(
            guidelines is null ? null : Path.Combine(AppContext.BaseDirectory, "Guidelines", guidelines), new());
        var landmark = Landmark.Of(
            name, sort.Split('=')[0], sort.Split('=')[1], new NetTopologySuite.Geometries.Point(0, 0), guideline: null);

        var quoted = await advisor.RetrieveAsync(landmark, new StageTally(), default);

        Assert.Equal(expected, string.Join("; ", quoted.Select(section => section.Title)));
    }

    [Fact]
    public void The_shipped_index_holds_every_built_in_section()
    {
        var index =
            SectionVectors.Read(GuidelineFiles.BuiltInFile(SectionVectors.FileName), "index");

        Assert.All(GuidelineLibrary.BuiltIn.Sections, section =>
            Assert.True(index.Has(section), "Run: maplabel guidelines index --guidelines guidelines"));
        var first = GuidelineLibrary.BuiltIn.Sections[0];
        Assert.All(
            index.Of(first).Zip(MiniLm.Embed(first)),
            pair => Assert.Equal(pair.First, pair.Second, 0.004));
    }

    [Fact]
    public async Task A_section_edited_after_indexing_is_found_by_its_new_words()
    {
        using var desk = new Desk();
        var path =
            desk.Write("house.md", "# One\nAirfields and runways.\n# Two\nChurches and chapels.");
        File.WriteAllText(
            SectionVectors.PathFor(path), new SectionVectors().Write(GuidelineFiles.Read(path)));
        desk.Write("house.md", "# One\nChurches and chapels.\n# Two\nAirfields and runways.");

        Assert.Equal("Two", (await GuidelineLibrary.Read(path).SearchAsync("where planes land", 1, default))[0].Section.Title);
    }

    [Theory]
    [InlineData("""{"formatVersion": 2}""", "later release")]
    [InlineData("""{"formatVersion": 1, "vectors": {"a": "AAAA"}}""", "damaged")]
    [InlineData("[]", "damaged")]
    public void A_newer_or_damaged_index_is_refused(string json, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => SectionVectors.Read(System.Text.Encoding.UTF8.GetBytes(json), "index")).Message);

    [Theory]
    [InlineData("???")]
    [InlineData("東京駅 🚉 [SEP]")]
    [InlineData("\u200b")]
    public async Task Any_text_gives_finite_scores(string query) =>
        Assert.All(
            await GuidelineLibrary.BuiltIn.SearchAsync(query, 3, default),
            hit => Assert.True(double.IsFinite(hit.Score)));
}
