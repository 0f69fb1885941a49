using System.IO.Compression;
using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Package.Tests;

public sealed class ToolPackageTests
{
    private static readonly string[] Notices = ["LICENSE", "OFL.txt", "CREDITS.md", "notices/Microsoft.ML.OnnxRuntime.txt"];

    private const string Root = "tools/net10.0/any/";

    private const string Map = """
        { "type": "FeatureCollection", "features": [
          { "type": "Feature", "properties": { "name": "Ashford" }, "geometry": { "type": "Point", "coordinates": [300, 250] } },
          { "type": "Feature", "properties": { "name": "Green", "class": "leisure", "type": "park" },
            "geometry": { "type": "Polygon", "coordinates": [[[0, 0], [400, 0], [400, 120], [150, 120], [150, 300], [0, 300], [0, 0]]] } }
        ] }
        """;

    [Fact]
    public async Task The_packed_tool_installs_outside_the_checkout_and_finds_its_fonts_guidelines_and_models()
    {
        using var folder = new TempFolder();
        var package = await Checkout.PackAsync("cli", folder, "-p:Systems=none", $"-p:PublishDir={folder["staged"]}/");
        Assert.InRange(new FileInfo(package).Length, 1, 250_000_000);
        CheckContents(package);

        Directory.Delete(folder["staged"], recursive: true);
        await Checkout.RunAsync(folder, "dotnet", "tool", "install", "maplabel", "--tool-path", "tool", "--configfile", "nuget.config");
        var tool = folder["tool/maplabel"];
        await Checkout.RunAsync(folder, tool, "label", folder.Write("park.geojson", Map), "--crs", "pixels", "--out", "map");

        var report = JsonNode.Parse(File.ReadAllText(folder["map/report.json"]));
        Assert.All(["guidelines", "areas", "conflicts"], stage => Assert.Equal("ran", (string)report["stages"][stage]["status"]));
        var labels = JsonNode.Parse(File.ReadAllText(folder["map/labels.geojson"]))["features"].AsArray()
            .Select(label => label["properties"]);
        Assert.All(labels, label => Assert.Equal(("Noto Sans", true), ((string)label["font"], label["guideline"] is not null)));
        Assert.Contains(labels, label => label["area_hint"] is not null);
        Assert.Equal("PNG"u8, File.ReadAllBytes(folder["map/map.png"]).AsSpan(1, 3));

        var found = await Checkout.RunAsync(folder, tool, "guidelines", "search", "a name that follows flowing water", "--json");
        Assert.Contains("water", (string)JsonNode.Parse(found)[0]["source"]);
    }

    private static void CheckContents(string package)
    {
        using var zip = ZipFile.OpenRead(package);
        var files = zip.Entries.Select(entry => entry.FullName).ToHashSet();
        Assert.Superset(Notices.ToHashSet(), files);
        string[] model = ["minilm.onnx", "minilm.bin", "minilm.vocab.txt"];
        Assert.All(model, file => Assert.Contains($"{Root}models/{file}", files));
        Assert.DoesNotContain(files, file => Path.GetExtension(file) is ".pdb" or ".lib");

        var natives = files.Where(file => file.StartsWith($"{Root}runtimes/", StringComparison.Ordinal) && file.Contains("/native/"))
            .ToLookup(file => file.Split('/')[4], file => Path.GetFileNameWithoutExtension(file).Replace("lib", ""));
        string[] systems = ["linux-arm64", "linux-x64", "osx-arm64", "osx-x64", "win-arm64", "win-x64"];
        Assert.Equal(systems, natives.Select(system => system.Key).Where(system => system != "osx").Order());
        Assert.All(systems, system =>
        {
            HashSet<string> needed = ["HarfBuzzSharp", "SkiaSharp", "e_sqlite3", "llama", "ggml"];
            if (system != "osx-x64") // ONNX Runtime has no build for Intel Macs.
                needed.Add("onnxruntime");
            Assert.Superset(needed, natives[system].Concat(natives[system.Split('-')[0]]).ToHashSet());
        });
    }
}
