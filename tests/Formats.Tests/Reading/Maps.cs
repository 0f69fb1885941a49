using System.Text;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Small inputs, and the loader round them.</summary>
internal static class Maps
{
    public static readonly LoadOptions Pixels = new() { Crs = "pixels" };

    static Maps() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static byte[] Encode(string text, string encoding) => Encoding.GetEncoding(encoding).GetBytes(text);

    public static InputFile Text(string name, string text) => InputFile.FromBytes(name, Encoding.UTF8.GetBytes(text));

    public static LoadedMap Load(string text, LoadOptions options = null, string name = "map.geojson") => Load(options, Text(name, text));

    public static LoadedMap Load(byte[] bytes, string name, LoadOptions options = null) => Load(options, InputFile.FromBytes(name, bytes));

    public static LoadedMap Load(LoadOptions options, params InputFile[] files) => MapLoader.Load(files, options ?? new(), default);

    public static List<SkippedFeature> Skipped(string text, LoadOptions options = null, string name = "map.geojson")
    {
        using var map = MapLoader.Read([Text(name, text)], options ?? new(), default);
        var pages = Enumerable.Range(0, map.Catalog.Skipped.Pages).Select(map.ReadSkipped);
        return [.. pages.SelectMany(SkippedFeature.AllIn)];
    }

    public static string Refusal(Func<LoadedMap> load) => Assert.Throws<InputException>(load).Message;

    public static string Collection(params IEnumerable<string> features) =>
        $$"""{"type":"FeatureCollection","features":[{{string.Join(",\n", features)}}]}""";

    /// <summary>A collection with one more member, such as its bbox.</summary>
    public static string With(this string collection, string member) => $"{collection[..^1]},{member}}}";

    public static string Feature(string type, string coordinates, string properties = "\"name\":\"A\"") =>
        $$$"""{"type":"Feature","properties":{{{{properties}}}},"geometry":{"type":"{{{type}}}","coordinates":{{{coordinates}}}}}""";

    public static string Town(string name, double x, double y, string more = "") =>
        Feature("Point", $"[{x},{y}]", $"\"name\":\"{name}\"{more}");

    public static MapFeature Only(this LoadedMap map) => Assert.Single(map.Scene.Features);

    public static MapFeature Named(this LoadedMap map, string text) => Assert.Single(map.Scene.Features, feature => feature.Text == text);

    /// <summary>The first vertex, in the output's system.</summary>
    public static (double X, double Y) Position(this LoadedMap map, MapFeature feature)
    {
        var (x, y) = map.View.ToOutput(feature.Geometry.Coordinate.X, feature.Geometry.Coordinate.Y);
        return (Math.Round(x, 4), Math.Round(y, 4));
    }

    /// <summary>Each feature's text and position, for comparing two readings.</summary>
    public static string Summary(this LoadedMap map) =>
        string.Join("; ", map.Scene.Features.Select(feature => $"{feature.Text} {map.Position(feature)}"));

    public static void AssertNoted(this LoadedMap map, string words) => Assert.Contains(map.Catalog.Notes, note => note.Contains(words));
}
