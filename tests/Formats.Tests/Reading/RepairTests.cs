using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class RepairTests
{
    private static string Ring(int vertices, Func<int, double> radius) => "[[" + string.Join(',', Enumerable.Range(0, vertices)
        .Select(i => (Angle: Math.Tau * i / vertices, Radius: radius(i)))
            .Select(at => $"[{at.Radius * Math.Cos(at.Angle)},{at.Radius * Math.Sin(at.Angle)}]")) + "]]";

    [Theory]
    [InlineData("[[[0,0],[100,100],[100,0],[0,100],[0,0]]]", 5000)]
    [InlineData("[[[0,0],[100,0],[100,100],[0,100]]]", 10000)]
    [InlineData("[[0,0],[100,0],[100,0],[100,100],[0,100],[0,0]]", 10000)]
    [InlineData("[[[0,0],[100,0],[100,100],[0,100],[0,0]],[[5,5],[6,6]]]", 10000)]
    public void An_area_whose_intent_is_plain_is_repaired(string coordinates, double area)
    {
        var geometry = Load(Feature("Polygon", coordinates), Pixels).Only().Geometry;

        Assert.True(geometry.IsValid);
        Assert.Equal(area, geometry.Area, 6);
    }

    [Theory]
    [InlineData("Polygon", "[[[0,500],[100,500],[100,500.00000000000001],[0,500]]]", "its area is empty")]
    [InlineData("LineString", "[[5,5],[5,5]]", "its line has no length")]
    public void What_has_no_extent_is_skipped_with_its_reason(string type, string coordinates, string reason) =>
        Assert.Equal(reason, Assert.Single(Skipped(Feature(type, coordinates), Pixels)).Reason);

    [Fact]
    public void A_ring_of_100000_spikes_is_kept_whole_without_a_quadratic_check()
    {
        var map = Load(Feature("Polygon", Ring(100_000, i => 300 + 100 * (i % 2))), Pixels);

        Assert.Equal(100_001, map.Only().Geometry.NumPoints);
        map.AssertNoted("too jagged to check");
    }

    [Fact]
    public void A_smooth_ring_of_100000_vertices_is_checked() =>
        Assert.Empty(Load(Feature("Polygon", Ring(100_000, i => 300 + i % 2 * 0.01)), Pixels).Catalog.Notes);

    [Fact]
    public void A_scribble_is_skipped()
    {
        var random = new Random(1);
        var scribble = string.Join(',', Enumerable.Range(0, 3000).Select(_ => $"[{random.Next(900)},{random.Next(900)}]"));

        var skipped = Skipped(Feature("Polygon", $"[[{scribble}]]"), Pixels);

        Assert.Contains("crosses itself", Assert.Single(skipped).Reason);
    }

    [Fact]
    public void A_line_is_cut_far_beyond_the_frame()
    {
        var map = Load(Collection(Feature("LineString", "[[10,10],[1e11,10]]")).With("\"bbox\":[0,0,100,100]"), Pixels);

        Assert.InRange(map.Only().Geometry.Length, 100, 10_000);
    }
}
