using System.Text;
using System.Xml.Linq;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Results;
using SkiaSharp;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class PictureTests
{
    private const string Square = "POLYGON((100 100,200 100,200 200,100 200,100 100),(140 140,160 140,160 160,140 160,140 140))";

    [Fact]
    public void Text_in_the_PNG_fills_its_footprint() => AssertInkFills(EveryForm(), Result(Map(EveryForm())).Bytes("map.png"), slack: 1);

    [Fact]
    public void The_PDF_prints_at_96_px_to_the_inch()
    {
        var png = Convert(
            Result(Map(EveryForm())), ["map.pdf"], "page.png", "pdftoppm", "-r", "96", "-png", "-singlefile", "map.pdf", "page");

        Assert.Equal(new SKSizeI(400, 300), SKBitmap.DecodeBounds(png).Size);
        AssertInkFills(EveryForm(), png, slack: 1);
    }

    [Fact]
    public void Names_in_the_PDF_can_be_searched()
    {
        var text = Encoding.UTF8.GetString(Convert(Result(Map(EveryForm())), ["map.pdf"], "map.txt", "pdftotext", "map.pdf"));

        Assert.All(["Wavertree", "Hamlet Road", "Winding River", "רחוב הרצל"], name => Assert.Contains(name, text));
    }

    [Fact]
    public void A_PDF_beyond_200_inches_takes_larger_units()
    {
        var pdf = Encoding.Latin1.GetString(Result(Map([]) with { Scene = new Scene(38400, 960, null, []) }).Bytes("map.pdf"));

        Assert.Contains("/MediaBox[0 0 14400 360]/UserUnit 2", pdf);
    }

    [Fact]
    public void Names_in_the_SVG_stay_text()
    {
        var svg = XDocument.Load(new MemoryStream(Result(Map([Straight("</text><a b=\"&'\u0002", 200, 100)])).Bytes("map.svg")));

        Assert.Equal("</text><a b=\"&' ", svg.Descendants().Single(node => node.Name.LocalName == "text").Value);
    }

    [Theory]
    [InlineData("ببببببببب", -45)]
    [InlineData("ببببببببب", 45)]
    [InlineData("कमलनयन", 45)]
    [InlineData("कमलनयन", -45)]
    public void Joined_letters_stay_joined_on_a_tight_curve(string name, double radius)
    {
        var style = Black with { FontSize = 60 };
        int Blots(Label label) =>
            Connected(Ink(Result(Map([label])).Bytes("map.png")).Select(spot => ((int)spot.X, (int)spot.Y)).ToHashSet());

        Assert.Equal(Blots(Straight(name, 200, 150, style: style)), Blots(Curved(name, 200, 150, 3 * radius, style)));
    }

    [Fact]
    public void Every_file_is_the_same_whatever_the_order_of_rows()
    {
        MapFeature[] features =
        [
            Feature(Square, "boundary", "country"), Feature("POLYGON((200 100,300 100,300 200,200 200,200 100))", "boundary", "country"),
            Feature("LINESTRING(0 0,300 300)", "highway", "primary"), Feature("LINESTRING(0 300,300 0)", "highway", "primary"),
            Feature("POINT(5 5)"), Feature("POINT(6 6)"),
        ];

        Assert.All(OutputFiles.All, file => Assert.Equal(
            Result(Map(EveryForm(), features)).Bytes(file.Name), Result(Map(EveryForm(), [.. features.Reverse()])).Bytes(file.Name)));
    }

    [Fact]
    public void A_lake_is_blue_but_for_its_island()
    {
        using var png = Png(Feature(Square, "natural", "water"));

        Assert.Equal(Palette.Water, At(png, 120, 120));
        Assert.Equal(Palette.Land, At(png, 150, 150));
    }

    [Fact]
    public void The_style_s_paint_wins_over_the_palette()
    {
        using var png = Png(
            Feature(Square, "natural", "water") with { Style = new() { Fill = "#ff0000" } },
            Feature("LINESTRING(0 20,400 20)", "highway", "primary") with { Style = new() { Stroke = "#00ff00", StrokeWidth = 4 } });

        Assert.Equal([0xff0000, 0x00ff00, Palette.Land], new[] { At(png, 120, 120), At(png, 50, 20), At(png, 50, 25) });
    }

    [Fact]
    public void Geometry_that_runs_far_beyond_the_frame_is_still_drawn()
    {
        using var png = Png(
            Feature("POLYGON((-1e12 -1e12,1e12 -1e12,1e12 100,-1e12 100,-1e12 -1e12))", "natural", "water"),
            Feature("LINESTRING(200 200,1e18 200,1e18 250,-1e9 250)", "highway", "residential"));

        Assert.Equal([Palette.Water, Color.White, Palette.Land], new[] { At(png, 50, 50), At(png, 390, 200), At(png, 100, 200) });
    }

    [Fact]
    public void Neighbouring_countries_differ_in_tint()
    {
        using var png = Png([.. Enumerable.Range(0, 8).Select(i =>
            Feature($"POLYGON(({50 * i} 0,{50 * i + 50} 0,{50 * i + 50} {90 + i % 6},{50 * i} 99,{50 * i} 0))", "boundary", "country"))]);

        Assert.All(Enumerable.Range(0, 7), i => Assert.NotEqual(At(png, 50 * i + 25, 40), At(png, 50 * i + 75, 40)));
    }

    [Theory]
    [InlineData("Full", 0, 255)]
    [InlineData("Faint", 0, 76)]
    [InlineData("Hidden", 0, 0)]
    [InlineData("Full", 18, 0)]
    public void A_point_without_a_label_is_drawn_as_its_style_says(string look, double minZoom, int alpha)
    {
        var style = new LabelStyle { SymbolWithoutLabel = Enum.Parse<SymbolWithoutLabel>(look), MinZoom = minZoom };

        Assert.Equal(alpha, Result(Map([], Point("A", 50, 50, style))).Picture.Ground.Sum(layer => layer.Paint.Fill.Value.Alpha));
    }

    [Fact]
    public void Credits_take_a_free_corner_or_else_a_strip_below()
    {
        Label[] corners = [Straight("SE", 380, 14), Straight("SW", 20, 14), Straight("NE", 380, 286), Straight("NW", 20, 286)];

        var roomy = Result(Map(corners[..1]), null, "© OpenStreetMap contributors").Picture;
        var crowded = Result(Map(corners), null, "© OpenStreetMap contributors").Picture;

        Assert.Equal((300, 4), (roomy.Height, Math.Round(roomy.Notes[0].Lines[0].ToPicture.X)));
        Assert.InRange(crowded.Notes[0].Lines[0].ToPicture.Y, 310, crowded.Height);
    }

    [Fact]
    public async Task A_PNG_over_the_limit_is_scaled_down_with_a_note()
    {
        var result = new MapResult(Map([]), new MapView(), FontLibrary.Bundled)
        {
            LabelParts = null,
            Limits = new() { MaxPicturePixels = 30_000 },
        };
        using var png = new MemoryStream();

        Assert.Contains("scaled down", await OutputFiles.For(["png"]).Single().WriteAsync(result, png));
        Assert.Equal(new SKSizeI(200, 150), SKBitmap.DecodeBounds(png.ToArray()).Size);
    }

    private static SKBitmap Png(params MapFeature[] features) => SKBitmap.Decode(Result(Map([], features)).Bytes("map.png"));

    private static Color At(SKBitmap png, int x, int y) => (uint)png.GetPixel(x, png.Height - y);

    private static int Connected(HashSet<(int X, int Y)> pixels)
    {
        var count = 0;
        for (; pixels.Count > 0; count++)
        {
            for (var open = new Stack<(int X, int Y)>([pixels.First()]); open.TryPop(out var at);)
            {
                for (var i = pixels.Remove(at) ? 0 : 9; i < 9; i++)
                    open.Push((at.X + i % 3 - 1, at.Y + i / 3 - 1));
            }
        }

        return count;
    }
}
