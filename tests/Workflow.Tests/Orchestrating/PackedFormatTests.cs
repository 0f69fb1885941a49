using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Orchestrations.Blobs;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Orchestrating;

public sealed class PackedFormatTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_scene_comes_back_bit_for_bit_with_its_styles_shared(int seed)
    {
        var random = new Random(seed);
        double AnyNumber() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 20));
        LabelStyle[] styles = [new() { FontSize = AnyNumber(), Positions = [Engine.Styles.Position.L] },
            new() { MergeLines = false, Repeat = 0, Fitting = [] }];
        var scene = new Scene(AnyNumber(), AnyNumber(), null, [.. Enumerable.Range(0, 3000).Select(index => new MapFeature
        {
            Layer = "roads",
            Id = $"{index}",
            Text = "شارع\u200d \"26\" 🙂",
            Kind = FeatureKind.Line,
            Geometry = new LineString([new(AnyNumber(), AnyNumber()), new(-0.0, AnyNumber())]),
            Style = styles[index % 2],
            Importance = 0,
            Fields = new Dictionary<string, object> { ["Lanes"] = AnyNumber(), ["lit"] = true, ["ref"] = "NaN", ["width"] = double.NaN },
        })]);

        var copy = PackedFormat.Read<Scene>(new MemoryStream(Pack(scene)), "scene");

        Assert.Equal(Pack(scene), Pack(copy));
        Assert.Equal(2, copy.Features.Select(feature => feature.Style).Distinct(ReferenceEqualityComparer.Instance).Count());
        Assert.All(scene.Features.Zip(copy.Features), pair =>
        {
            Assert.Equal(pair.First.Geometry.AsBinary(), pair.Second.Geometry.AsBinary());
            Assert.Equal(pair.First.Fields, pair.Second.Fields);
            Assert.Equal(pair.First.Fields["Lanes"], pair.Second.Fields["LANES"]);
            Assert.Equal(
                (pair.First.Text, 0, pair.First.Style.Repeat), (pair.Second.Text, pair.Second.Importance, pair.Second.Style.Repeat));
        });
    }

    [Fact]
    public void A_blob_of_a_newer_release_is_refused_by_name()
    {
        var bytes = Pack(new Scene(1, 1, null, []));
        bytes[4]++;

        var refusal = Assert.Throws<InvalidDataException>(() => PackedFormat.Read<Scene>(new MemoryStream(bytes), "plan"));

        Assert.Equal("plan has format version 2, and this release reads up to 1. Update MapLabel.", refusal.Message);
    }

    private static byte[] Pack(Scene scene)
    {
        using var stream = new MemoryStream();
        PackedFormat.Write(stream, scene);
        return stream.ToArray();
    }
}
