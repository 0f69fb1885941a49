using MapLabel.Advisors.Areas.Models;
using NetTopologySuite.Geometries;

namespace MapLabel.Training.Tests;

[Collection("libtorch")]
public sealed class TrainCommandTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("maplabel-test-").FullName;
    private readonly StringWriter _log = new();

    private string Lots => Path.Combine(_folder, "lots.geojson");

    private string Model => Path.Combine(_folder, "house.onnx");

    [Fact]
    public void An_office_that_numbers_its_lots_at_the_lower_right_gets_that_style_back()
    {
        WriteLots("label_x", "label_y");

        var exitCode =
            Train("--width", "8", "--stacks", "1", "--cell-size", "32", "--batch", "16", "--steps", "400", "--checkpoint-every", "200");

        Assert.True(exitCode == 0, _log.ToString());
        Assert.Contains("Learning from 50 areas, 50 with usable labels. 10 are held out.", _log.ToString());
        Assert.Contains("Step 200 of 400", _log.ToString());
        using var network = new AreaNetwork(ModelFile.Read(Model));
        var unseen = (Polygon)GeometryFactory.Default.ToGeometry(new Envelope(0, 40, 0, 30));
        Assert.InRange(network.Locate([unseen], 1, default)[0].ToCoordinate().Distance(new(32, 7.5)), 0, 2.5);
        Assert.Equal([Model, Lots], Directory.GetFiles(_folder).Order());
    }

    [Theory]
    [InlineData("--label-x", "--steps", "1")]
    [InlineData("--sigma cannot be 0", "--sigma", "0")]
    [InlineData("--cell-size cannot be 100", "--cell-size", "100")]
    [InlineData("many", "--stacks", "many")]
    [InlineData("house.onnx.checkpoint", "--rule-share", "1", "--resume")]
    public void Bad_input_exits_2_with_its_cause_and_writes_nothing(string cause, params string[] options)
    {
        WriteLots("east", "north");

        Assert.Equal(2, Train(options));
        Assert.Contains(cause, _log.ToString());
        Assert.Equal([Lots], Directory.GetFiles(_folder));
    }

    public void Dispose()
    {
        _log.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private int Train(params string[] options) =>
        Commands.Run([Lots, "--out", Model, "--threads", "1", "--crs", "2056", .. options], _log);

    private void WriteLots(string xField, string yField)
    {
        var random = new Random(1);
        var lots = Enumerable.Range(0, 60).Select(i =>
        {
            var (x, y, width, height) = (2_600_000 + 70 * i, 1_200_000, random.Next(20, 60), random.Next(20, 60));
            return $$$"""
                {"type":"Feature","properties":{"{{{xField}}}":{{{x + 0.8 * width}}},"{{{yField}}}":{{{y + 0.25 * height}}}},
                "geometry":{"type":"Polygon",
                "coordinates":[[[{{{x}}},{{{y}}}],[{{{x + width}}},{{{y}}}],
                [{{{x + width}}},{{{y + height}}}],[{{{x}}},{{{y + height}}}],[{{{x}}},{{{y}}}]]]}}
                """;
        });
        File.WriteAllText(Lots, $$"""{"type":"FeatureCollection","features":[{{string.Join(',', lots)}}]}""");
    }
}
