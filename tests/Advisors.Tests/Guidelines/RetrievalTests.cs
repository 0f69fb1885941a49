using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine;

namespace MapLabel.Advisors.Tests.Guidelines;

public class RetrievalTests(ITestOutputHelper output)
{
    [Fact]
    public async Task The_right_section_comes_first_for_nine_queries_in_ten()
    {
        var rows = File.ReadLines(
            Path.Combine(AppContext.BaseDirectory, "Guidelines", "queries.tsv"))
            .Where(line => !line.StartsWith('#')).Select(line => line.Split('\t')).ToList();
        var results = new List<(string Share, bool Right)>();
        foreach (var row in rows)
        {
            var first =
                (await GuidelineLibrary.BuiltIn.SearchAsync(row[2], 1, default))[0].Section.Title;
            results.Add((row[0], first == row[1]));
            if (first != row[1] && row[0] == "tuning")
                output.WriteLine($"'{row[2]}' found '{first}', not '{row[1]}'");
        }
        foreach (var share in results.GroupBy(result => result.Share))
            output.WriteLine(
                $"{share.Key}: {share.Count(result => result.Right)} of {share.Count()}");

        Assert.True(rows.Count >= 60);
        Assert.InRange(results.Count(result => result.Right) / (double)rows.Count, 0.9, 1);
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
