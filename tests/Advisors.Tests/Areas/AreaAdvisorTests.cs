using System.Runtime.InteropServices;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Advisors.Onnx;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using static MapLabel.Advisors.Tests.Areas.Shapes;

namespace MapLabel.Advisors.Tests.Areas;

public class AreaAdvisorTests
{
    private static readonly AreaAdvisor BuiltIn = AreaAdvisor.For(null);

    [Fact]
    public async Task Each_style_has_its_own_spot_in_one_tile()
    {
        var advice = await AdviseAsync(SlotOf(Area(Rectangle), 1), SlotOf(Area(Rectangle), 2, AreaPlacement.UpperLeft));

        Assert.Equal(StageStatus.Ran, advice.Outcome.Status);
        Assert.All(advice.Hints, hint => Assert.Equal(Influence.AreaNetwork, hint.Source));
        Assert.InRange(double.Hypot(advice.Hints[0].X - 30, advice.Hints[0].Y - 15), 0, 1.2);
        Assert.InRange(double.Hypot(advice.Hints[1].X - 7.5, advice.Hints[1].Y - 22.5), 0, 1.2);
    }

    [Theory]
    [InlineData(Horseshoe)]
    [InlineData(Ring)]
    public async Task An_area_whose_centroid_is_outside_gets_a_spot_well_inside(string wkt)
    {
        var hint = Assert.Single((await AdviseAsync(SlotOf(Area(wkt), 1))).Hints);

        Assert.True(Area(wkt).Buffer(-10).Contains(new Point(hint.X, hint.Y)));
    }

    [Theory]
    [InlineData(AreaStyles.Center)]
    [InlineData(AreaStyles.UpperLeft)]
    public async Task The_built_in_models_follow_their_rule_on_random_areas_of_any_size(string name)
    {
        var (areas, style) = (RandomAreas(200, seed: 2), AreaStyles.Parse(name).Value);

        var hints = (await AdviseAsync(areas.Select((area, i) => SlotOf(area, i, style)))).Hints;

        Assert.All(hints, hint => Assert.True(areas[(int)hint.Slot].Contains(new Point(hint.X, hint.Y))));
        var near = hints.Count(hint => areas[(int)hint.Slot] is var area
            && LabelRule.Place(area, style).Distance(new(hint.X, hint.Y)) < 0.03 * area.EnvelopeInternal.MaxExtent);
        Assert.InRange(near, 180, 200);
    }

    [Fact]
    public async Task An_areas_hint_does_not_depend_on_its_tile_its_row_or_the_threads()
    {
        var slots = RandomAreas(60, seed: 3).Select((area, i) => SlotOf(area, i)).ToArray();
        var together = (await AdviseAsync(slots)).Hints;

        new Random(4).Shuffle(slots);
        var oneThread = AreaAdvisor.For(null, threads: 1);
        foreach (var tileSize in new[] { 1, 7, 60 })
        {
            var tiles = await Task.WhenAll(slots.Chunk(tileSize).Select(some => oneThread.AdviseAsync(TileOf(some), default)));
            Assert.Equal(together, tiles.SelectMany(advice => advice.Hints).OrderBy(hint => hint.Slot));
        }
    }

    [Fact]
    public async Task An_area_without_a_peak_is_counted_and_left_to_geometry()
    {
        var advice = await AdviseAsync(
            SlotOf(Area("POLYGON((5 5,5 5,5 5,5 5))"), 1), SlotOf(Area("POLYGON((0 0,90 0,40 0,0 0))"), 2), SlotOf(Area(Rectangle), 3));

        Assert.Equal(3UL, Assert.Single(advice.Hints).Slot);
        Assert.Equal((3, 1, 2), (advice.Outcome.Counts["areas"], advice.Outcome.Counts["peaks"], advice.Outcome.Counts["fallbacks"]));
    }

    [Fact]
    public void Only_an_unpinned_area_with_room_to_choose_is_work()
    {
        var roomy = SlotOf(Area(Rectangle), 1);

        static bool IsWork(Slot[] tile) => tile.Any(slot => slot.WantsAreaAdvice);
        Assert.True(IsWork(TileOf(roomy)));
        Assert.False(IsWork(TileOf(
            roomy with { HasRoomToChoose = false },
            roomy with { Pin = new Pin(1, 1) },
            SlotOf(Area(Rectangle), 2, AreaPlacement.Geometric))));
    }

    [Fact]
    public async Task A_model_file_answers_for_every_style_and_its_content_is_its_fingerprint()
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, ModelFile.BuiltIn(AreaPlacement.UpperLeft).Bytes);
            var own = AreaAdvisor.For(path);
            File.WriteAllText(path, "not a model");
            var broken = AreaAdvisor.For(path);
            var tile = TileOf(SlotOf(Area(Rectangle), 1));

            Assert.InRange(Assert.Single((await own.AdviseAsync(tile, default)).Hints).X, 5, 10);
            Assert.Equal(3, new[] { own, broken, BuiltIn }.DistinctBy(advisor => advisor.Fingerprint).Count());
            Assert.StartsWith(path, (await Assert.ThrowsAsync<InputException>(() => broken.AdviseAsync(tile, default))).Message);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("missing.onnx", "missing.onnx")]
    [InlineData("ftp://127.0.0.1/model", "http://")]
    [InlineData("http://me:secret@127.0.0.1/", "MAPLABEL_AREA_KEY")]
    public void A_bad_setting_is_refused_with_its_cause(string setting, string cause)
    {
        var message = Assert.Throws<InputException>(() => AreaAdvisor.For(setting, _ => null)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void A_model_of_a_later_format_is_refused()
    {
        var facts = new ModelFacts(AreaPlacement.UpperLeft, 128, 1, 2);
        var metadata = facts.ToMetadata();
        Assert.Equal(facts, ModelFacts.Read(metadata, "house.onnx"));

        metadata["maplabel.formatVersion"] = "2";

        Assert.Contains("Update MapLabel", Assert.Throws<InputException>(() => ModelFacts.Read(metadata, "house.onnx")).Message);
    }

    [Fact]
    public void The_built_in_models_are_under_five_megabytes() =>
        Assert.All([AreaPlacement.Center, AreaPlacement.UpperLeft], style =>
            Assert.InRange(ModelFile.BuiltIn(style).Bytes.Length, 1, 5_000_000));

    [Fact]
    public void Native_code_sees_a_variable_that_is_set_for_it()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Reads the variable back through glibc.");

        NativeEnvironment.Set("MAPLABEL_TEST_NATIVE", "seen");

        Assert.Equal("seen", Marshal.PtrToStringUTF8(GetVariable([.. "MAPLABEL_TEST_NATIVE"u8, 0])));
    }

    [DllImport("libc", EntryPoint = "getenv")]
    private static extern nint GetVariable(byte[] name);

    private static Task<AreaAdvice> AdviseAsync(params IEnumerable<Slot> slots) => BuiltIn.AdviseAsync(TileOf(slots), default);
}
