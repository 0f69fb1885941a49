using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public sealed class FarFeatureTests
{
    [Theory]
    [InlineData(6), InlineData(20_000)]
    public void A_row_far_from_all_others_is_named_with_its_line(int towns)
    {
        var map = Load(Table(towns, "Lost,0,0"), new() { Zoom = 5 }, "t.csv");

        Assert.Contains($": 'Lost' (line {towns + 2}) in t.csv. If", Assert.Single(map.Catalog.Notes));
        Assert.Equal(towns + 1, map.Scene.Features.Count);
    }

    [Fact]
    public void Several_are_named_and_also_when_they_make_the_map_too_large()
    {
        var table = Table(30, "Lost,0,0\nLost too,0,0\nSwapped,51,13");

        var refusal = Refusal(() => Load(table, new() { Zoom = 22 }, "t.csv"));

        Assert.Contains("3 features lie far", refusal);
        Assert.Contains("'Swapped' (line 34)", refusal);
    }

    [Fact]
    public void An_outlying_town_a_given_frame_and_a_wide_background_need_no_note()
    {
        var lost = Text("t.csv", Table(30, "Lost,0,0"));
        var land = Text("land.geojson", Feature("Polygon", "[[[-9,-9],[30,-9],[30,60],[-9,-9]]]"));

        Assert.Empty(Load(Table(30, "Outpost,15,52"), name: "t.csv").Catalog.Notes);
        Assert.Empty(Load(new() { Bbox = [12, 50, 15, 53] }, lost).Catalog.Notes);
        Assert.Empty(Load(new(), lost, land).Catalog.Notes);
    }

    private static string Table(int towns, string more)
    {
        var rows = Enumerable.Range(0, towns).Select(i => $"Town {i},13.{i % 10}{i % 97},51.{i * 3 % 7}");
        return $"name,lon,lat\n{string.Join('\n', rows)}\n{more}";
    }
}
