using System.Xml.Linq;
using MapLabel.Engine.Labels;
using MapLabel.Rendering.Results;
using UglyToad.PdfPig;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class LayerGroupTests
{
    private const string Odd = "rivers \"<&>\" (1 0 R) ä";

    private static readonly MapResult TwoLayers = Result(Map(
        [Straight("Graz", 80, 50), InLayer(Odd, Straight("Mur", 200, 150)), Straight("Linz", 300, 250)]));

    [Fact]
    public void The_SVG_has_a_layer_for_the_labels_of_each()
    {
        XNamespace inkscape = "http://www.inkscape.org/namespaces/inkscape";
        var svg = XDocument.Load(new MemoryStream(TwoLayers.Bytes("map.svg")));

        var layers = svg.Root.Elements().Single(group => (string)group.Attribute("id") == "labels").Elements().ToList();
        Assert.All(layers, layer => Assert.Equal("layer", (string)layer.Attribute(inkscape + "groupmode")));
        Assert.All(layers, layer => Assert.Matches("^[A-Za-z0-9_-]+$", (string)layer.Attribute("id")));
        Assert.Equal(
            [(Odd, "Mur"), ("towns", "GrazLinz")],
            layers.Select(layer => ((string)layer.Attribute(inkscape + "label"), layer.Value.Replace("\n", ""))));
    }

    [Fact]
    public void The_PDF_has_an_optional_group_for_the_labels_of_each()
    {
        using var pdf = PdfDocument.Open(TwoLayers.Bytes("map.pdf"));

        static string TextOf(IEnumerable<UglyToad.PdfPig.Content.OptionalContentGroupElement> passes) =>
            string.Concat(passes.SelectMany(pass => pass.MarkedContent.Letters).Select(letter => letter.Value));
        var groups = pdf.GetPage(1).GetOptionalContents();
        Assert.Equal([(Odd, "Mur"), ("towns", "GrazLinz")], groups.Select(group => (group.Key, TextOf(group.Value))));
    }

    private static Label InLayer(string layer, Label label) =>
        label with { Feature = label.Feature with { Layer = layer } };
}
