using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class PinAndAdviceTests
{
    [Fact]
    public void A_line_over_three_tiles_that_is_pinned_in_the_third_is_labelled_only_there()
    {
        var label = LabelOf(Shape("Wye", "LINESTRING(10 100,760 100)", Plain with { Repeat = 200 }) with { Pin = new(700, 110, 15) });

        Assert.Equal((700, 110, 15, Influence.Pin), (label.X, label.Y, Math.Round(label.Angle, 6), label.Influence));
    }

    [Fact]
    public void A_pin_holds_against_a_capital_in_the_next_tile()
    {
        var hamlet = Town("Hamlet", 400, 300) with { Pin = new(262, 112), Priority = 0 };

        var map = Labelled(hamlet, Town("Capital", 245, 100) with { Priority = 10 });

        Judge.AssertSound(map);
        Assert.Equal((2, 262), (map.Placed, map.Of("Hamlet").X));
        Assert.NotNull(map.Of("Hamlet").Leader);
    }

    [Fact]
    public void Pins_that_overlap_both_stay_and_are_listed()
    {
        var map = Labelled(Town("Aston", 240, 100) with { Pin = new(250, 115) }, Town("Barton", 270, 100) with { Pin = new(260, 115) });

        Assert.Equal((2, 1), (map.Placed, map.Overlaps.Count));
    }

    [Fact]
    public void A_proposal_is_moved_to_the_nearest_legal_place()
    {
        var map = Advised(Influence.Proposal, 250, 20, Town("Aston", 250, 100));

        Judge.AssertSound(map);
        var label = map.Of("Aston");
        Assert.Equal((Position.B, Influence.Proposal, 250), (label.Position, label.Influence, Math.Round(label.X, 2)));
    }

    [Fact]
    public void The_networks_peak_is_followed_as_far_as_the_label_fits()
    {
        var lot = Shape("17", "POLYGON((100 100,400 100,400 300,100 300,100 100))");

        var followed = Advised(Influence.AreaNetwork, 150, 250, lot).Of("17");
        var corrected = Advised(Influence.AreaNetwork, 101, 250, lot).Of("17");

        Assert.Equal((150, 250, Influence.AreaNetwork), (followed.X, followed.Y, followed.Influence));
        Assert.True(corrected.X < 125 && lot.Geometry.Contains(corrected.Footprint()));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void Advice_however_wrong_breaks_no_promise(int seed) => Judge.AssertSound(Labelled(
        RandomMaps.Mixed(seed), SmallTiles with { Effort = Effort.Fast },
        slot => new(
            slot.Key,
            X: slot.Key % 3 == 0 ? 1e12 : 256,
            Y: slot.Key % 5 == 0 ? -1e12 : 256,
            Source: slot.Key % 2 == 0 ? Influence.Proposal : Influence.AreaNetwork)));

    [Theory, InlineData(1), InlineData(2)]
    public void Earlier_names_of_points_keep_their_side_when_the_style_resizes_them(int seed)
    {
        var before = Labelled(RandomMaps.Mixed(seed), SmallTiles);
        var earlier = before.Labels.ToLookup(label => label.Feature, label => label.Placement);
        static EarlierLabel SetSmaller(Placement p) =>
            new(p.X, p.Y, p.Angle, p.FontSize - 0.7, p.Fitting, p.Lines.Count);
        var resized = before.Scene.Features
            .Where(feature => feature.Kind == FeatureKind.Point)
            .Select(feature => feature with { Earlier = [.. earlier[feature].Select(SetSmaller)] });

        var after = Labelled(before.Scene with { Features = [.. resized] }, SmallTiles with { Seed = 99 });

        Judge.AssertSound(after);
        static IEnumerable<string> Sides(LabeledMap map) => map.Labels
            .Where(label => label.Feature.Kind == FeatureKind.Point)
            .Select(label => $"{label.Feature.Id} {label.Placement.Position}");
        Assert.InRange(Sides(before).Except(Sides(after)).Count(), 0, Sides(before).Count() / 20);
    }

    [Theory, InlineData(1), InlineData(2)]
    public void After_a_small_edit_labels_far_from_it_stay_put(int seed)
    {
        var before = Labelled(RandomMaps.Mixed(seed), SmallTiles);
        var earlier = before.Labels.ToLookup(label => label.Feature, label => label.Placement);
        static EarlierLabel AsStored(Placement p) =>
            new(Math.Round(p.X, 3), Math.Round(p.Y, 3), p.Angle, p.FontSize, p.Fitting, p.Lines.Count, p.LetterSpacing);
        var kept = before.Scene.Features
            .Where(feature => feature.Kind != FeatureKind.Point || feature.Geometry.Coordinate is not { X: > 800, Y: > 800 })
            .Select(feature => feature with { Earlier = [.. earlier[feature].Select(AsStored)] });

        var edited = before.Scene with { Features = [.. kept, Town("Newcomer", 850, 850) with { Priority = 10 }] };
        var after = Labelled(edited, SmallTiles with { Seed = 99 });

        Judge.AssertSound(after);
        Assert.NotNull(after.Of("Newcomer"));
        static IEnumerable<string> FarFromTheEdit(LabeledMap map) =>
            from label in map.Labels
            let placement = label.Placement
            where placement.X < 650 || placement.Y < 650
            select $"{label.Feature.Id} {placement.X:F2} {placement.Y:F2} {placement.Angle:F1} {placement.Fitting}";
        Assert.Empty(FarFromTheEdit(before).Except(FarFromTheEdit(after)));
    }

    private static LabeledMap Advised(Influence source, double x, double y, MapFeature feature) =>
        Labelled(new(800, 600, null, [feature]), SmallTiles, slot => new(slot.Key, x, y, source));
}
