using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Results;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

/// <summary>Names are placed by the engine here, since its measures and the drawing must agree.</summary>
public class ScriptTests
{
    private const string Northwards = "LINESTRING(200 20,200 280)";

    private static readonly LabelStyle Large = Black with { FontSize = 40, HaloWidth = 0, Positions = [Position.C] };

    [Theory]
    [InlineData("น้ำที่ปู่ฎู", null)]
    [InlineData("جميل إلى", null)]
    [InlineData("ट्टू क्षेत्र", null)]
    [InlineData("སྐུ་སྒྲུབ་སྐུ", "Noto Serif Tibetan")]
    [InlineData("Lhasa སྒྲུབ་སྐུ", "Noto Serif Tibetan")]
    [InlineData("မြို့ကျွန်းကြို", "Noto Sans Myanmar")]
    [InlineData("ស្ទឹងត្រែង", "Noto Sans Khmer")]
    [InlineData("کراچی گلگت", "Noto Nastaliq Urdu")]
    public void Tall_ink_lies_within_its_footprint(string name, string? font)
    {
        Assert.SkipUnless(
            font is null || File.Exists("/usr/share/fonts/truetype/noto/NotoSerifTibetan-Regular.ttf"),
            "Needs fonts-noto-core.");
        var style = Large with { FallbackFonts = font is null ? [] : [font] };

        foreach (var each in new[] { style, style with { WrapWidth = 60 }, style with { LineHeight = 30 } })
        {
            var map = Labelled(Point(name, 200, 150, each));
            var footprint = Footprint(Assert.Single(map.Labels));
            var ink = Ink(Drawn(map).Bytes("map.png"));

            Assert.NotEmpty(ink);
            Assert.All(ink, spot => Assert.True(footprint.IsWithinDistance(spot, 0.5), $"{spot} is outside."));
        }
    }

    [Theory]
    [InlineData("Ågård")]
    [InlineData("Ẩn Ọ̀yọ́")]
    [InlineData("Йошкар")]
    [InlineData("北京")]
    [InlineData("القاهرة")]
    public void Other_names_keep_the_usual_height(string name) =>
        Assert.Equal(50, Assert.Single(Labelled(Point(name, 200, 150, Large)).Labels).Placement.Boxes[0].Height);

    [Fact]
    public void In_a_column_characters_stand_upright_from_the_top_and_brackets_lie_along_it()
    {
        var label = Assert.Single(Street("中山(2)", Northwards).Labels);
        var runs = Lettering.Of(label, SystemFonts.Library, frameHeight: 300).Runs;
        var first = SystemFonts.Library.For(Black).Shape("中").Glyphs[0];

        Assert.Same(first.Face.Outline(first.Id), runs[0].Glyphs[0].Outline);
        Assert.Equal(runs.OrderBy(run => run.ToPicture.Y), runs);
        Assert.Equal([0, 0, 90, 0, 90], runs.Select(run => DegreesOf(run.ToPicture)));
    }

    [Theory]
    [InlineData(Northwards)]
    [InlineData("LINESTRING(150 20,250 280)")]
    [InlineData("LINESTRING(180 60,200 105,207 150,200 195,180 240)")]
    public void A_column_fills_its_footprint(string wkt)
    {
        var map = Street("테헤란로7길", wkt);

        AssertInkFills([.. map.Labels], Drawn(map).Bytes("map.png"), slack: 1);
    }

    [Fact]
    public void A_column_is_one_name_in_every_file()
    {
        var result = Drawn(Street("中山北路", Northwards));
        var label = JsonNode.Parse(result.Bytes("labels.geojson"))!["features"]![0]!["properties"]!;
        var inPdf = Encoding.UTF8.GetString(Convert(result, ["map.pdf"], "map.txt", "pdftotext", "map.pdf"));
        var live = Drawn(result.Map, hasLiveText: true);
        var text = XDocument.Load(new MemoryStream(live.Bytes("map.svg")))
            .Descendants().Single(node => node.Name.LocalName == "text");

        Assert.Equal((true, -90), ((bool)label["vertical"]!, (double)label["angle"]!));
        Assert.Contains("中山北路", inPdf);
        var fromTop = text.Elements().OrderBy(span => (double)span.Attribute("y")!);
        Assert.Equal("中山北路", string.Concat(fromTop.Select(span => span.Value)));
        Assert.All(text.Elements(), span => Assert.Equal(0, (double)span.Attribute("rotate")!));
    }

    private static int DegreesOf(Transform place) => (int)Math.Round(double.RadiansToDegrees(Math.Atan2(place.B, place.A)));

    private static LabeledMap Street(string name, string wkt) =>
        Labelled(Feature(wkt) with { Text = name, Style = Black with { Stroke = "#ffffff" } });

    private static LabeledMap Labelled(MapFeature feature)
    {
        var store = new SceneStore(new Scene(400, 300, null, [feature]));
        var work = new SheetWork(store, StyleResolver.None, new SolveOptions(), SystemFonts.Library, new MemoryWorkStore());
        return InProcess.Label(work, null, 1, default);
    }

    private static MapResult Drawn(LabeledMap map, bool hasLiveText = false)
    {
        var view = new MapView { Width = 400, Height = 300 };
        byte[][] parts = [LabelsGeoJson.PartOf(map.Labels, view, SystemFonts.Library)];
        return new MapResult(map, view, SystemFonts.Library)
        {
            LabelParts = parts.ToAsyncEnumerable(),
            Page = new() { HasLiveText = hasLiveText },
        };
    }
}
