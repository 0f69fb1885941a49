using MapLabel.Engine.Maps;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public sealed class TopoJsonTests
{
    private const string Transform = """ "transform": {"scale": [10, 20], "translate": [100, 200]} """;

    /// <summary>The border of two squares, the rest of the western one, and the rest of the eastern one.</summary>
    private const string Arcs = """
        "arcs": [[[1,0],[0,1]], [[1,1],[-1,0],[0,-1],[1,0]], [[1,0],[1,0],[0,1],[-1,0]]]
        """;

    private const string Objects = """
        "objects": {
          "fields": {"properties": {"name": "All"}, "geometries": [
            {"type": "Polygon", "arcs": [[0, 1]], "id": 7, "properties": {"name": "West"}},
            {"arcs": [[[2, -1]]], "type": "MultiPolygon", "id": "e", "properties": {"name": "East"}},
            {"type": null, "properties": {"name": "Nowhere"}},
            {"type": "GeometryCollection", "properties": {"name": "Hedge"}, "geometries": [
              {"type": "LineString", "arcs": [-1], "properties": {"name": "Part"}}]}], "type": "GeometryCollection"},
          "farm": {"type": "Point", "coordinates": [2, 1], "properties": {"name": "Farm"}}}
        """;

    private const string Type = """ "type": "Topology" """;

    [Theory]
    [InlineData($"{{{Type}, {Transform}, {Objects}, {Arcs}}}")]
    [InlineData($"\ufeff{{{Arcs}, {Objects}, {Transform}, {Type}}}")]
    [InlineData($"// Saved by hand\n{{\"type\": \"topology\", {Transform}, {Objects}, {Arcs},}}")]
    public void Shared_and_quantized_arcs_give_each_object_its_features(string text)
    {
        var map = Load(text, Pixels, "map.json");

        Assert.Equal("West (110, 200); East (110, 200); Hedge (110, 220); Farm (120, 220)", map.Summary());
        Assert.Equal(["fields/7", "fields/e", "fields/3", "farm/0"], map.Scene.Features.Select(each => $"{each.Layer}/{each.Id}"));
        Assert.Equal((200, 200), (map.Named("West").Geometry.Area, map.Named("East").Geometry.Area));
        Assert.Equal(FeatureKind.Line, map.Named("Hedge").Kind);
        Assert.Equal("Nowhere", Assert.Single(Skipped(text, Pixels)).Text);
        Assert.Equal("Farm", Load(text, Pixels with { Layers = ["farm"] }).Only().Text);
    }

    [Fact]
    public void GeoJson_that_speaks_of_arcs_is_still_GeoJson() =>
        Assert.Equal("Topology", Load(Collection(Town("Topology", 1, 2, ",\"arcs\":3"))).Only().Text);

    [Theory]
    [InlineData("[3]", "there is no arc 3")]
    [InlineData("[0.5]", "there is no arc 0.5")]
    [InlineData("[[[[0]]]]", "lists of the numbers")]
    public void A_wrong_arc_is_told_with_its_place(string arcs, string cause)
    {
        var refusal = Refusal(() => Load(WithLine(arcs), name: "a.topojson"));

        Assert.StartsWith("a.topojson, line 1", refusal);
        Assert.Contains(cause, refusal);
    }

    [Fact]
    public void An_arc_cannot_be_repeated_without_end()
    {
        var text = WithLine($"[{string.Join(',', Enumerable.Repeat(1, 1000))}]");

        Assert.Contains("--max-unpacked-bytes", Refusal(() => Load(text, new() { Limits = new() { MaxUnpackedBytes = 9000 } })));
    }

    private static string WithLine(string arcs) =>
        $$"""{ {{Type}}, {{Arcs}}, "objects": {"a": {"type": "LineString", "arcs": {{arcs}} } } }""";
}
