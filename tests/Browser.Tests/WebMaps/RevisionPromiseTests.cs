using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>On a web map too, a correction changes what was corrected, and the neighbours that must give way.</summary>
public sealed class RevisionPromiseTests
{
    private const int First = 9;
    private const int Last = 13;

    /// <summary>In px. A corrected label touches those that it comes so near to, at any zoom.</summary>
    private const double Near = 8;

    private static readonly double[] Zooms =
        [.. Enumerable.Range(2 * First, 2 * (Last - First) + 2).Select(half => half / 2.0)];

    /// <summary>Small tiles put seams everywhere.</summary>
    [Theory]
    [InlineData(1, "readable", "2048")]
    [InlineData(2, "most-labels", "256")]
    public async Task Corrections_to_one_label_in_a_hundred_come_out_as_given_and_the_others_stay(
        int seed, string objective, string tileSize)
    {
        var county = SampleMaps.County(seed);
        var style = $$"""{"objective": "{{objective}}"}""";
        string[] options = ["--zoom", $"{First}-{Last}", "--style", style, "--tile-size", tileSize, "--labels-only"];
        using var first = await WebMap.OfAsync(county, options);
        var before = new Screen(first).At(Last);

        // Most labels are places', so each kind of feature is drawn in turn.
        var random = new Random(seed);
        var shuffled = before.OrderBy(_ => random.Next());
        var kinds = shuffled.GroupBy(label => label.Kind).Select(kind => kind.ToList()).ToList();
        var chosen = Enumerable.Range(0, 5).Select(i => kinds[(i + seed) % kinds.Count][i]).ToList();
        var entries = chosen.Select((label, i) => AnyCorrection(label, i, random)).ToList();
        var pins = new JsonObject { ["corrections"] = new JsonArray([.. entries]) }.ToJsonString();

        // The second run corrects nothing, and the last carries the corrections over.
        using var same = await WebMap.OfAsync(county, [.. options, "--previous", first.Folder]);
        using var corrected = await WebMap.OfAsync(county, [.. options, "--previous", same.Folder, "--pins", pins]);
        using var again = await WebMap.OfAsync(county, [.. options, "--previous", corrected.Folder]);

        Assert.InRange(before.Count, 300, 500);
        AssertSameAtEveryZoom(first, same);
        AssertSameAtEveryZoom(corrected, again);
        AssertPromisesHold(corrected);
        var after = new Screen(corrected).At(Last);
        Assert.Equal(["applied"], again.Statuses().Concat(corrected.Statuses()).Distinct());
        Assert.All(entries, (entry, number) => AssertAsGiven(entry, chosen[number], after, number));

        var touched = Touched(first, corrected);
        var untouched = before.Except(chosen).Where(label => !touched.Contains(NameOf(label))).ToList();
        Assert.InRange(untouched.Count, 0.9 * before.Count, before.Count);
        var stayed = untouched.Count(label => label.StandsAmong(after));
        Assert.True(stayed >= 0.99 * untouched.Count, $"{stayed} of {untouched.Count} stayed.");
    }

    private static string NameOf(Drawn label) => $"{label.Id} {label.Text} {label.Properties["first_zoom"]}";

    private static HashSet<string> Touched(WebMap earlier, WebMap revised)
    {
        var (then, now) = (new Screen(earlier), new Screen(revised));
        return
        [
            .. from zoom in Zooms
               let corrected = now.At(zoom).FindAll(label => label.Properties["correction"] is not null)
               from label in then.At(zoom)
               where corrected.Exists(other => other.Ink.IsWithinDistance(label.Ink, Near))
               select NameOf(label),
        ];
    }

    private static JsonObject AnyCorrection(Drawn label, int kind, Random random)
    {
        var entry = label.Entry(Last);
        var centre = label.Centre();
        if (kind == 0)
        {
            var moved = new Coordinate(centre.X + random.Next(5, 20), centre.Y - random.Next(5, 20));
            (entry["x"], entry["y"]) = Revisions.DegreesOf(moved, Last);
        }
        else if (kind == 1)
            entry["angle"] = random.Next(10, 60);
        else if (kind == 2)
            entry["hidden"] = true;
        else if (kind == 3)
            entry["style"] = new JsonObject { ["fontSize"] = 15, ["color"] = "#aa0000" };
        else
            entry["reword"] = "NEW";
        return entry;
    }

    private static void AssertAsGiven(JsonObject entry, Drawn was, List<Drawn> after, int number)
    {
        var now = after.Corrected(number);
        if (entry["hidden"] is not null)
        {
            Assert.Null(now);
            Assert.DoesNotContain(after, label => label.Text == was.Text && label.Anchor.Distance(was.Anchor) < 50);
            return;
        }

        var label = now.Properties;
        if (entry["style"] is not null || entry["reword"] is not null)
        {
            // Only a name that grows may have to give way to a greater one.
            Assert.InRange(now.Anchor.Distance(was.Anchor), 0, entry["style"] is null ? 0.1 : 30);
            Assert.Equal($"{was.Properties["priority"]}", $"{label["priority"]}");
            if (entry["style"] is not null)
                Assert.Equal("15 #aa0000", $"{label["font_size"]} {label["color"]}");
            else
                Assert.Equal("NEW", (string)label["lines"]);
            return;
        }

        var place = entry["x"] is null
            ? was.Centre()
            : Revisions.PixelsOf((double)entry["x"], (double)entry["y"], Last);
        Assert.Equal(0, now.Centre().Distance(place), tolerance: 0.15);
        Assert.Equal((int?)entry["angle"] ?? was.Angle, now.Angle, tolerance: 0.6);
        foreach (var name in (string[])["first_zoom", "lines", "font_size", "letter_spacing"])
            Assert.Equal($"{was.Properties[name]}", $"{label[name]}");
    }

    private static void AssertSameAtEveryZoom(WebMap earlier, WebMap revised)
    {
        var (then, now) = (new Screen(earlier), new Screen(revised));
        foreach (var zoom in Zooms)
        {
            var (before, after) = (then.At(zoom), now.At(zoom));
            Assert.Empty(before.Where(label => !label.StandsAmong(after)).Select(label => $"{label.Text} at {zoom}"));

            // A name that had no label may take room that is left over at the last zoom.
            Assert.InRange(after.Count, before.Count, zoom < Last ? before.Count : 1.01 * before.Count);
        }
    }

    private static void AssertPromisesHold(WebMap map)
    {
        var screen = new Screen(map);
        List<Drawn> before = [];
        foreach (var zoom in Zooms)
        {
            var labels = screen.At(zoom);
            ZoomPromiseTests.AssertApart(labels, zoom);
            ZoomPromiseTests.AssertKept(before, labels, growth: Math.Sqrt(2), zoom);
            before = labels;
        }
    }
}
