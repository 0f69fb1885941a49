using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Correcting;

/// <summary>A correction changes what was corrected, and the neighbours that must give way.</summary>
public class CorrectionPromiseTests
{
    /// <summary>
    /// In px. A corrected label touches those within their padding, and those whose symbols it could be taken for.
    /// </summary>
    private const double Near = 8;

    [Theory]
    [InlineData(1, "2048")]
    [InlineData(2, "300")]
    [InlineData(3, "700")]
    public async Task Corrections_to_one_label_in_a_hundred_come_out_as_given_and_the_others_stay(
        int seed, string tileSize)
    {
        using var folder = new TempFolder();
        string[] map = [folder.Write("land.geojson", Countryside.Crowded(seed)), "--crs", "pixels", "--tile-size",
            tileSize, "--formats", "geojson"];
        using var before = await Sheet.OfAsync(folder.Path, map);

        // Most labels are towns', so each kind of feature is drawn in turn.
        var random = new Random(seed);
        var kinds = before.Features.GroupBy(label => $"{label["properties"]["kind"]}")
            .Select(kind => kind.OrderBy(_ => random.Next()).ToList()).ToList();
        var chosen = Enumerable.Range(0, (before.Features.Count + 99) / 100)
            .Select(i => kinds[i % kinds.Count][i / kinds.Count]).ToList();
        var entries = chosen.Select((label, i) => AnyCorrection(label, (i + seed) % 5, random)).ToList();
        var unplaced = before.Report["omissions"].AsArray()
            .Where(omission => (string)omission["reason"] is "conflict" or "symbol-yields");
        var town = unplaced.Select(omission => (int)omission["feature_id"]).First(row => row < Countryside.Towns);
        var pins = Corrections.File(entries.Append(new JsonObject { ["feature_id"] = town }));
        using var after = await Sheet.OfAsync(folder.Path, [.. map, "--pins", pins, "--previous", before.Folder]);

        Assert.InRange(entries.Count, 8, 15);
        Assert.All(after.Statuses(), status => Assert.Equal("applied", status));
        Assert.All(entries, (entry, number) => AssertAsGiven(entry, chosen[number], after, number));

        var dot = JsonNode.Parse(File.ReadAllText(map[0]))["features"][town]["geometry"]["coordinates"];
        var gap = Corrections.Footprint(after.Corrected(entries.Count))
            .Distance(new Point((double)dot[0], (double)dot[1]));
        Assert.InRange(gap, 2, 8);

        var corrected = Enumerable.Range(0, entries.Count + 1).Select(after.Corrected).OfType<JsonNode>()
            .Select(Corrections.Footprint).ToList();
        var untouched = before.Features.Except(chosen).Where(
            label => !corrected.Exists(other => other.IsWithinDistance(Corrections.Footprint(label), Near))).ToList();
        var stayed = untouched.Count(label => Stands(label, after));
        Assert.True(stayed >= 0.99 * untouched.Count, $"{stayed} of {untouched.Count} stayed.");
        Assert.All(after.Report["overlaps"].AsArray(), pair => Assert.All(
            (string[])["first", "second"], side =>
                Assert.Contains(entries, entry => $"{entry["text"]}" == $"{pair[side]["text"]}")));
    }

    private static JsonObject AnyCorrection(JsonNode label, int kind, Random random)
    {
        // Towards the middle, so that no label leaves the frame.
        var centre = Sheet.PlaceOf(label["properties"]);
        var (right, up) =
            (Math.Sign(1000 - centre.X) * random.Next(3, 40), Math.Sign(1000 - centre.Y) * random.Next(3, 40));
        return kind switch
        {
            0 => Corrections.Of(label).Moved(right, up),
            1 => Corrections.Of(label, $"{{'angle': {random.Next(-60, 60)}}}").Moved(0, 0),
            2 => Corrections.Of(label, "{'hidden': true}"),
            3 => Corrections.Of(label, "{'style': {'fontSize': 17, 'color': '#aa0000'}}"),
            _ => Corrections.Of(label, "{'reword': 'NEW NAME'}"),
        };
    }

    private static void AssertAsGiven(JsonObject entry, JsonNode was, Sheet after, int number)
    {
        var now = after.Corrected(number);
        if (entry["hidden"] is not null)
        {
            Assert.Null(now);
            Assert.False(Stands(was, after));
            return;
        }

        var label = now["properties"];
        Assert.Equal($"{entry["feature_id"]}", $"{label["feature_id"]}");
        Assert.Equal((double)(entry["angle"] ?? entry["was"]["angle"]), (double)label["angle"], tolerance: 0.001);
        if (entry["x"] is not null)
        {
            Assert.Equal(0, Sheet.PlaceOf(entry).Distance(Sheet.PlaceOf(label)), tolerance: 0.001);
            Corrections.AssertSameLettering(was, now);
            return;
        }

        Assert.True(Corrections.Footprint(now).IsWithinDistance(Corrections.Footprint(was), 1));
        if (entry["style"] is not null)
            Assert.Equal("17 #aa0000", $"{label["font_size"]} {label["color"]}");
        Assert.Equal(entry["reword"] is null ? Sheet.LinesOf(was["properties"]) : ["NEW NAME"], Sheet.LinesOf(label));
    }

    private static bool Stands(JsonNode label, Sheet sheet) => sheet.Named((string)label["properties"]["text"]).Exists(
        other => Corrections.Footprint(other).EqualsExact(Corrections.Footprint(label), tolerance: 0.1));
}
