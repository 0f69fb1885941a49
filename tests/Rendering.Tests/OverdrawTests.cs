using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Png;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class OverdrawTests
{
    private const string Square = "POLYGON((100 100,200 100,200 200,100 200,100 100))";

    [Fact]
    public void Of_thousands_of_areas_with_one_outline_only_a_few_of_each_look_are_drawn()
    {
        MapFeature[] Stack(int flats) =>
        [
            .. Enumerable.Repeat(Feature(Square, "building"), flats),
            Feature(Square, "natural", "water"),
            Feature("POLYGON((200 100,300 100,300 200,200 200,200 100))", "building"),
        ];

        var few = Result(Map([], Stack(40)));
        var many = Result(Map([], Stack(4000)));

        Assert.Equal(few.Bytes("map.svg"), many.Bytes("map.svg"));
        var alone = Result(Map([], Stack(1))).Picture.Ground;
        Assert.Equal(alone.Select(layer => layer.Paint), many.Picture.Ground.Select(layer => layer.Paint));
        Assert.Equal(ShapesOf(alone).Distinct().Order(), ShapesOf(many.Picture.Ground).Distinct().Order());
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_PNG_is_scaled_down_where_thousands_of_large_shapes_lie_on_each_other(bool areFilled)
    {
        var shape = Shape.Polygon(new Disc(3000, 3000, 2900), corners: 8);
        var paint = areFilled ? new Paint(Color.White) : Paint.Line(Color.White, 1);
        double ScaleWith(int shapes) => Overdraw.LargestScale(
            new Picture("", 6000, 6000, Color.White, [new PaintLayer(paint, [.. Enumerable.Repeat(shape, shapes)], [])], [], []),
            new InputLimits());

        Assert.True(ScaleWith(100) > 1);
        Assert.InRange(ScaleWith(30_000), 0.05, 0.25);
    }

    private static IEnumerable<string> ShapesOf(IEnumerable<PaintLayer> layers) =>
        layers.SelectMany(layer => layer.Shapes).Select(shape => string.Join(' ', shape.Parts[0]));
}
