using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using NetTopologySuite.Geometries;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

/// <summary>What only a web map has to look out for. A scene's px are those of its last zoom.</summary>
public class ZoomTests
{
    private static readonly LabelStyle Country =
        new() { Overhang = 0.45, MaxFontSize = 22, FontSize = 9, Divides = true };

    [Fact]
    public void A_village_waits_beside_a_town_that_a_city_keeps_waiting()
    {
        MapFeature Place(string name, double y, double people) =>
            Town(name, 1000, y) with { Class = "place", Importance = people };
        double FirstScaleOfVillage(double peopleOfTown)
        {
            var shown =
                OnWeb(Place("City", 1000, 900_000), Place("Town", 980, peopleOfTown), Place("Village", 800, 400));
            Assert.InRange(shown.FirstScaleOf("Town"), 0.4, 1);
            return shown.FirstScaleOf("Village");
        }

        Assert.InRange(FirstScaleOfVillage(peopleOfTown: 600), 0.125, 0.15);
        Assert.InRange(FirstScaleOfVillage(peopleOfTown: 6000), 0.25, 0.3);
    }

    [Fact]
    public void A_country_s_name_does_not_keep_its_capital_from_being_named()
    {
        var land = Square("SPAIN", 1000, 1000, side: 260) with { Importance = 2e7 };
        var capital = Town("Madrid", 1000, 1000) with { Class = "place", Type = "capital", Importance = 1e6 };

        var shown = OnWeb(land, capital);

        Assert.InRange(shown.FirstScaleOf("SPAIN"), 0, 0.25);
        Assert.InRange(shown.FirstScaleOf("Madrid"), 0, 1);
    }

    [Fact]
    public void A_country_s_name_grows_with_it_and_a_tiny_one_is_not_laid_across_its_neighbour()
    {
        var enclave = Square("VATICAN", 1400, 1400, side: 4);
        var island = Square("NAURU", 200, 200, side: 4);
        var large = Square("ITALY", 1200, 1200, side: 900);
        large = large with { Geometry = large.Geometry.Difference(enclave.Geometry) };

        var shown = OnWeb(large, enclave, island);

        var sizes = shown.Views.Select(view => view.Labels.Single(label => label.Id == large.Id).FontSize).ToList();
        Assert.Equal(sizes.Order(), sizes);
        Assert.True(sizes[0] < 12 && sizes[^1] == 22);
        Assert.Equal(9, shown.AtLast.Single(label => label.Id == island.Id).FontSize);
        Assert.Equal("VATICAN", Assert.Single(shown.Omissions).Feature.Text);
    }

    [Fact]
    public void An_area_waits_for_room_for_its_whole_name()
    {
        var style = new LabelStyle { ShortText = ["{short}"], Fitting = [Fitting.Abbreviate] };
        var fields = new Dictionary<string, object> { ["short"] = "Aust." };

        var shown = OnWeb(Square("Austria-Hungary", 1000, 1000, side: 300) with { Style = style, Fields = fields });

        Assert.InRange(shown.FirstScaleOf("Austria-Hungary"), 0.25, 0.5);
        Assert.All(shown.Views.SelectMany(view => view.Labels), label => Assert.Equal(Fitting.None, label.Fitting));
    }

    private static Shown OnWeb(params MapFeature[] features) =>
        Products.Show(Product.Web, new Scene(2000, 2000, null, features));

    private static MapFeature Square(string name, double x, double y, double side) =>
        Feature(name, GeometryFactory.Default.ToGeometry(Rect.Around(x, y, side / 2, side / 2).ToEnvelope()), Country);
}
