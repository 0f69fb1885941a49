using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using SkiaSharp;

namespace MapLabel.Workflow.Tests.Support;

/// <summary>What <c>maplabel label</c> has written.</summary>
internal sealed class Sheet : IDisposable
{
    private readonly TempFolder folder = new();

    public string Folder => folder["out"];

    public JsonNode Report => field ??= ResultFiles.Report(Folder);

    public List<JsonNode> Features => field ??= [.. JsonNode.Parse(Text("labels.geojson"))["features"].AsArray()];

    public List<JsonNode> Labels => Features.ConvertAll(label => label["properties"]);

    public IEnumerable<string> Texts => Labels.Select(label => (string)label["text"]).Order();

    public IEnumerable<string> Notes => Report["notes"].AsArray().GetValues<string>();

    public JsonNode this[string text] => Assert.Single(Labels, label => (string)label["text"] == text);

    /// <param name="words">One that begins with a brace is the content of a JSON file.</param>
    public static async Task<Sheet> OfAsync(string workingFolder, params string[] words)
    {
        var sheet = new Sheet();
        var given = words.Select((word, index) => word.StartsWith('{') ? sheet.folder.Write($"given-{index}.json", word) : word);
        var start = MapLabelTool.StartInfo(["label", .. given, "--out", sheet.Folder]);
        start.WorkingDirectory = workingFolder;
        var result = await MapLabelTool.RunAsync(start);
        Assert.True(result.ExitCode == 0, result.Error);
        return sheet;
    }

    public static Coordinate PlaceOf(JsonNode label) => new((double)label["x"], (double)label["y"]);

    public static string[] LinesOf(JsonNode label) => [.. label["lines"]?.AsArray().GetValues<string>() ?? [(string)label["text"]]];

    public static Envelope BoundsOf(JsonNode feature)
    {
        static IEnumerable<Coordinate> Corners(JsonNode list) =>
            list[0] is JsonArray ? list.AsArray().SelectMany(Corners) : [new Coordinate((double)list[0], (double)list[1])];
        return new Envelope(Corners(feature["geometry"]["coordinates"]));
    }

    public string Text(string file) => File.ReadAllText(Path.Combine(Folder, file));

    public SKBitmap Png() => SKBitmap.Decode(Path.Combine(Folder, "map.png"));

    public void Dispose() => folder.Dispose();
}
