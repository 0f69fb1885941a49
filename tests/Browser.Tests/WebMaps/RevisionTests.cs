using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Browser.Tests.WebMaps;

public sealed class RevisionTests
{
    private const int Last = 13;
    private const int SheetZoom = 11;

    [Fact]
    public async Task Labels_stay_in_each_language_when_rows_shift_and_new_names_find_room()
    {
        var map = JsonNode.Parse(SampleMaps.Towns(300));
        var towns = map["features"].AsArray();
        foreach (var town in towns)
        {
            town.AsObject().Remove("id");
            town["properties"]["name_fr"] = $"La grande ville {town["properties"]["name"]}";
        }

        string[] options = ["--zoom", "8-10", "--labels-only", "--bbox", "9.9,49.9,11.1,50.6", "--languages"];
        using var first = await WebMap.OfAsync(map.ToJsonString(), [.. options, "fr,local"]);
        var gone = (string)towns[0]["properties"]["name"];
        towns.RemoveAt(0);
        towns.Add(JsonNode.Parse("""
            {"type": "Feature", "properties": {"name": "Newtown", "priority": 9},
             "geometry": {"type": "Point", "coordinates": [10.5, 50.25]}}
            """));

        using var second = await WebMap.OfAsync(
            map.ToJsonString(), [.. options, "local,de,fr", "--previous", first.Folder]);

        var (before, after) = (new Screen(first).At(10), new Screen(second).At(10));
        before.RemoveAll(label => label.Text.EndsWith(gone, StringComparison.Ordinal));
        var newtown = Revisions.PixelsOf(10.5, 50.25, zoom: 10);
        var moved = before.FindAll(label => !label.StandsAmong(after));
        Assert.InRange(moved.Count, 1, 0.05 * before.Count);
        Assert.All(moved, label => Assert.InRange(label.Anchor.Distance(newtown), 0, 300));
        Assert.All(new Screen(second).At(8).GroupBy(label => (string)label.Properties["language"]), edition =>
        {
            Assert.Contains(edition, label => label.Text == "Newtown");
            Assert.InRange(edition.Count(), 5, 299);
            ZoomPromiseTests.AssertApart([.. edition], zoom: 8);
        });
        Assert.Contains("language 'de'", string.Concat(second.Report["notes"].AsArray().GetValues<string>()));
    }

    [Fact]
    public async Task Corrections_from_a_sheet_hold_and_a_line_keeps_its_other_labels()
    {
        var map = SampleMaps.Mixed(towns: 12);
        using var folder = new TempFolder();
        string[] sheetOptions = [folder.Write("map.geojson", map), "--zoom", $"{SheetZoom}", "--formats", "geojson"];
        using var sheet = await Sheet.OfAsync(folder.Path, sheetOptions);
        var river = sheet.Labels.FindAll(label => (string)label["text"] == "Long River");
        JsonObject[] entries =
        [
            Entry(sheet["Town 1"], down: 20),
            Entry(river[0], down: 0, """{"hidden": true}"""),
            Entry(river[^1], down: 0, """{"reword": "The Long One"}"""),
            Entry(sheet["Great Lake"], down: 0, """{"angle": 20}"""),
            Entry(sheet["Town 2"], down: 0, """{"reword": "\ue123"}"""),
        ];
        var pins = new JsonObject { ["corrections"] = new JsonArray(entries) }.ToJsonString();
        using var corrected = await Sheet.OfAsync(folder.Path, [.. sheetOptions, "--pins", pins]);

        string[] options = ["--zoom", $"10-{Last}", "--previous"];
        using var web = await WebMap.OfAsync(map, [.. options, corrected.Folder]);
        using var again = await WebMap.OfAsync(map, [.. options, web.Folder]);

        Assert.Contains("it is a sheet and this is a web map", web.Report["notes"].ToString());
        Assert.Equal(["applied", "applied", "applied", "applied", "not-shown"], web.Statuses());
        var labels = new Screen(web).At(Last);

        // The town's name is as far from its dot as on the sheet, at every zoom, but for kerning.
        var town = new Screen(web).At(SheetZoom).Corrected(0);
        Assert.Equal(0, town.Centre().Distance(PixelsOf(entries[0], SheetZoom)), tolerance: 1);
        Assert.Equal(town.Offset, labels.Corrected(0).Offset);
        Assert.NotNull(town.Properties["symbol"]);

        var names = labels.FindAll(label => label.Text == "Long River");
        Assert.DoesNotContain(names, label => label.Anchor.Distance(PixelsOf(river[0], Last)) < 100);
        Assert.Equal("The Long One", (string)labels.Corrected(2).Properties["lines"]);
        Assert.Contains("The Long One", File.ReadAllText(Path.Combine(web.Folder, "search.json")));
        Assert.InRange(names.Count(label => (string)label.Properties["lines"] == "Long River"), 3, names.Count - 1);
        Assert.Equal(20, labels.Corrected(3).Angle, tolerance: 0.2);

        var carried = new Screen(again).At(Last);
        Assert.Equal(labels.Count, carried.Count);
        Assert.All(labels, label => Assert.True(label.StandsAmong(carried), label.Text));
    }

    private static Coordinate PixelsOf(JsonNode place, int zoom) =>
        Revisions.PixelsOf((double)place["x"], (double)place["y"], zoom);

    /// <param name="down">In the sheet's px.</param>
    private static JsonObject Entry(JsonNode label, double down, string members = "{}")
    {
        var entry = JsonNode.Parse(members).AsObject();
        foreach (var name in (string[])["layer", "feature_id", "text"])
            entry[name] = label[name].DeepClone();
        entry["was"] = label.DeepClone();

        var centre = PixelsOf(label, SheetZoom);
        if (down != 0)
            (entry["x"], entry["y"]) = Revisions.DegreesOf(new(centre.X, centre.Y + down), SheetZoom);
        return entry;
    }
}
