using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public sealed class PileTests
{
    [Theory, InlineData(1), InlineData(2)]
    public void Piles_are_noted_by_size_whatever_the_order_of_the_rows(int seed)
    {
        string[] rows = [.. Spread(3000), .. Pile("Shop", 250, "0,0"), .. Pile("Flat", 1200, "8.5,47.5")];
        new Random(seed).Shuffle(rows);

        Assert.StartsWith(
            "t.csv: 1,200 points lie on one spot, at 8.5, 47.5, among them 'Flat 0'; 250 points lie on one spot, at 0, 0, among",
            Assert.Single(NotesOn(rows)));
    }

    [Theory]
    [InlineData("LINESTRING(8 47,9 48)", "t.csv: 300 lines have one course, among them 'Copy 0'.")]
    [InlineData("POLYGON((8 47,9 47,9 48,8 47))", "t.csv: 300 areas have one outline, among them 'Copy 0'.")]
    public void So_are_lines_and_areas(string shape, string note)
    {
        var table = "name,wkt\n" + string.Join('\n', Pile("Copy", 300, $"\"{shape}\""));

        Assert.Contains(Load(table, new() { Zoom = 10 }, "t.csv").Catalog.Notes, each => each.StartsWith(note, StringComparison.Ordinal));
    }

    [Fact]
    public void The_flats_of_one_house_and_a_pile_without_names_need_no_note()
    {
        Assert.Empty(NotesOn([.. Spread(100), .. Pile("Flat", 199, "8.5,47.5")]));
        Assert.Empty(NotesOn([.. Spread(100), .. Enumerable.Repeat(",8.5,47.5", 500)]));
    }

    private static IEnumerable<string> Spread(int count) =>
        Enumerable.Range(0, count).Select(i => $"Town {i},{8 + (double)i / count},{47 + i % 17 / 17.0}");

    private static IEnumerable<string> Pile(string name, int count, string spot) =>
        Enumerable.Range(0, count).Select(i => $"{name} {i},{spot}");

    private static IReadOnlyList<string> NotesOn(string[] rows) =>
        Load("name,lon,lat\n" + string.Join('\n', rows), new() { Zoom = 10 }, "t.csv").Catalog.Notes;
}
