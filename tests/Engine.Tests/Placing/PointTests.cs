using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class PointTests
{
    [Fact]
    public void A_lone_town_is_labelled_at_its_top_right() => Assert.Equal(Position.TR, LabelOf(Town("Aston", 100, 100)).Position);

    [Fact]
    public void Ranked_positions_are_tried_in_their_order()
    {
        var style = Plain with { Positions = [Position.L, Position.B, Position.R] };

        Assert.Equal(Position.L, LabelOf(Town("Aston", 100, 100, style)).Position);
        Assert.Equal(Position.B, LabelOf(Town("Aston", 25, 100, style)).Position);
    }

    [Fact]
    public void A_district_without_a_symbol_is_centred_on_its_spot()
    {
        var label = LabelOf(Town("Old Town", 100, 120, Plain with { SymbolRadius = 0, Distance = 0 }));

        Assert.Equal((100, 120), (label.X, label.Y));
    }

    [Fact]
    public void Of_ten_crowded_points_across_a_seam_the_highest_is_labelled()
    {
        var map = Labelled([.. Enumerable.Range(0, 10).Select(i => Town($"Village {i}", 234 + 5 * i, 100) with { Priority = i })]);

        Judge.AssertSound(map);
        Assert.NotNull(map.Of("Village 9"));
    }

    [Fact]
    public void A_capital_stays_although_it_blocks_three_villages()
    {
        var below = Plain with { Positions = [Position.B] };
        var capital = Town("The Capital of the Whole Realm", 180, 100, Plain with { Positions = [Position.R] }) with { Priority = 9 };

        var map = Labelled(capital, Town("Ash", 210, 116, below), Town("Elm", 260, 116, below), Town("Oak", 310, 116, below));

        Assert.Equal(capital.Id, Assert.Single(map.Labels).Feature.Id);
        Assert.Equal(3, map.Omissions.Count);
        Assert.All(map.Omissions, omission =>
            Assert.Equal((OmissionReason.Conflict, capital), (omission.Reason, Assert.Single(omission.BlockedBy))));
    }

    [Fact]
    public void Importance_decides_within_one_priority()
    {
        var right = Plain with { Positions = [Position.R] };

        var map = Labelled(Town("Aston", 100, 100, right), Town("Barton", 100, 108, right) with { Importance = 3 });

        Assert.Equal("Barton", Assert.Single(map.Labels).Feature.Text);
    }

    [Fact]
    public void No_label_is_nearer_to_another_point_than_to_its_own()
    {
        var map = Labelled(RandomMaps.Towns(3, 600, LabelStyle.Default), SmallTiles);

        Assert.True(map.Placed > 200);
        Assert.All(map.Labels, label =>
        {
            var footprint = label.Placement.Footprint();
            var others = map.Scene.Features.Where(town => town.Geometry.Distance(label.Feature.Geometry) > 1);
            var toNearestTown = others.Min(town => town.Geometry.Distance(footprint));
            Assert.True(toNearestTown > label.Feature.Geometry.Distance(footprint) - 1e-4);
        });
    }

    [Fact]
    public void Labels_that_have_room_leave_air_between_them()
    {
        var map = Labelled(Town("Aston", 100, 100), Town("Barton", 60, 118));

        Assert.True(map.Of("Aston").Footprint().Distance(map.Of("Barton").Footprint()) > 6);
    }

    [Fact]
    public void A_label_avoids_a_road()
    {
        var road = Shape(null, "LINESTRING(0 110,400 110)");

        Assert.False(Labelled(road, Town("Aston", 100, 100)).Of("Aston").Footprint().Intersects(road.Geometry));
    }

    [Fact]
    public void A_towns_name_stays_on_its_own_side_of_a_border()
    {
        var border = Shape(null, "LINESTRING(101 0,101 300)", Plain with { Divides = true, ObstacleWeight = 0 });

        Assert.True(Labelled(border, Town("Aston", 100, 100)).Of("Aston").Footprint().EnvelopeInternal.MaxX <= 101);
    }

    [Fact]
    public void Equal_names_keep_their_distance_across_a_seam()
    {
        var map = Labelled(Town("Newton", 240, 100), Town("Newton", 270, 130), Town("Newton", 600, 400));

        Assert.Equal(2, map.Placed);
        Assert.Equal(OmissionReason.Duplicate, Assert.Single(map.Omissions).Reason);
    }

    [Fact]
    public void A_size_that_the_user_gives_is_the_footprint()
    {
        var box = Assert.Single(LabelOf(Town("Aston", 100, 100, LabelStyle.Default) with { LabelWidth = 70, LabelHeight = 33 }).Boxes);

        Assert.Equal((70, 33), (box.Width, box.Height));
    }

    [Fact]
    public void Each_feature_that_cannot_be_tried_has_its_own_reason()
    {
        MapFeature[] features =
        [
            Town("Beyond", 900, 100), Town("Hidden", 100, 100) with { Hidden = true }, Town("ঢাকা", 200, 200),
            Town("Kiosk", 300, 300, Plain with { MinZoom = 17 }),
        ];

        var reasons = Labelled(new(800, 600, 12, features), SmallTiles).Omissions.ToDictionary(o => o.Feature.Id, o => o.Reason);

        Assert.Equal(
            [OmissionReason.OutsideFrame, OmissionReason.Hidden, OmissionReason.MissingGlyph, OmissionReason.BelowMinZoom],
            features.Select(f => reasons[f.Id]));
    }

    [Fact]
    public void A_name_wider_than_the_map_is_left_out_for_the_frame_not_for_a_symbol() =>
        Assert.Equal(OmissionReason.OutsideFrame, Assert.Single(Labelled(Town(new('x', 300), 400, 300)).Omissions).Reason);

    [Fact]
    public void A_name_that_may_only_stand_on_its_symbol_is_left_out_for_the_symbol()
    {
        var map = Labelled(Town("Centred", 400, 300, Plain with { Positions = [Position.C], SymbolRadius = 3 }));

        Assert.Equal(OmissionReason.CoversSymbol, Assert.Single(map.Omissions).Reason);
    }

    [Theory]
    [InlineData("\u200b"), InlineData(" \u200d\u2060"), InlineData("\ufeff\u200e")]
    public void A_name_of_invisible_characters_is_no_name_and_asks_for_no_font(string name)
    {
        var map = Labelled(Town(name, 400, 300));

        Assert.Empty(map.Labels);
        Assert.Empty(map.Omissions);
    }
}
