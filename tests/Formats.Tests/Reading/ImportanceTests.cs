using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class ImportanceTests
{
    [Theory]
    [InlineData("\"population\":\"12,500\"", 12_500)]
    [InlineData("\"einwohner\":\"12.345\"", 12_345)]
    [InlineData("\"Población\":700", 700)]
    [InlineData("\"Total population\":700", 700)]
    [InlineData("\"pop2010\":600,\"Population (2020)\":700,\"pop_density\":9", 700)]
    [InlineData("\"Inhabitants (2020 est.)\":700", 700)]
    [InlineData("\"2021 Census population\":700", 700)]
    [InlineData("\"population\":0", 1)]
    [InlineData("\"POP_MAX\":40000,\"scalerank\":1", 40_000)]
    [InlineData("\"population\":800000,\"capital\":\"primary\"", 2_400_000)]
    [InlineData("\"population\":800000,\"capital\":\"admin\"", 800_000)]
    [InlineData("\"population\":900,\"feature_code\":\"PPLC\"", 500_000)]
    [InlineData("\"featurecla\":\"Admin-0 capital\",\"pop_max\":1000000", 3_000_000)]
    [InlineData("\"population\":800000,\"importance\":3", 3)]
    public void A_place_ranks_by_its_people_and_a_capital_higher(string fields, double importance) =>
        Assert.Equal(importance, Load(Collection(Town("A", 9, 47, $",{fields}"))).Only().Importance);

    [Theory]
    [InlineData("\"scalerank\":1", "\"scalerank\":4")]
    [InlineData("\"min_label\":3", "\"min_label\":5.5")]
    [InlineData("\"cartography\":{\"prominence\":70}", "\"cartography\":{\"prominence\":40}")]
    [InlineData("\"cartography\":{\"min_zoom\":4}", "\"cartography\":{\"min_zoom\":9}")]
    [InlineData("\"natural\":\"peak\",\"ele\":2599", "\"natural\":\"peak\",\"ele\":1200")]
    [InlineData("\"wikidata\":\"Q1\",\"name:en\":\"A\",\"name:sv\":\"A\"", "\"wikidata\":\"Q2\"")]
    public void Published_ranks_heights_and_fame_tell_the_greater(string greater, string lesser)
    {
        var map = Load(Collection(Town("A", 9, 47, $",{greater}"), Town("B", 9.1, 47, $",{lesser}")));

        Assert.True(map.Named("A").Importance > 2 * map.Named("B").Importance);
    }

    [Theory, InlineData("0"), InlineData("-99"), InlineData("null"), InlineData("\"\"")]
    public void A_good_scale_rank_does_not_lift_a_place_without_people_over_a_town(string people)
    {
        var ghost = Town("Ghost", 9, 47, $",\"pop_max\":{people},\"scalerank\":4");
        var town = Town("Town", 9.1, 47, ",\"pop_max\":5000,\"scalerank\":7");

        var map = Load(Collection(ghost, town));

        Assert.True(map.Named("Town").Importance > 2 * map.Named("Ghost").Importance);
    }

    [Theory, InlineData(6), InlineData(14)]
    public void A_lake_ranks_by_its_size_on_the_ground_whatever_the_scale(int zoom)
    {
        var square = Feature("Polygon", "[[[0,0],[0.1,0],[0.1,0.1],[0,0.1],[0,0]]]");

        var lake = Load(Collection(square), new LoadOptions { Zoom = zoom }, "lakes.geojson").Only();

        Assert.InRange(lake.Importance.Value, 12_300, 12_500);
    }

    [Fact]
    public void Data_that_tells_nothing_has_no_rank()
    {
        var lot = Feature("Polygon", "[[[9,47],[9.1,47],[9.1,47.1],[9,47]]]");

        Assert.All(Load(Collection(Town("B", 9, 47), lot)).Scene.Features, feature => Assert.Null(feature.Importance));
    }

    [Theory, InlineData("pop_density"), InlineData("Population growth"), InlineData("popup")]
    public void Other_fields_that_begin_alike_are_no_population(string field) =>
        Assert.Null(Load($"name,lon,lat,{field}\nA,9,47,500\n", name: "a.csv").Only().Importance);

    [Fact]
    public void A_capital_column_makes_a_capital()
    {
        var map = Load("City,lon,lat,population,capital\nAbuja,7,9,590000,yes\nKano,8,12,3600000,\n", name: "a.csv");

        Assert.Equal(("capital", ""), (map.Named("Abuja").Type, map.Named("Kano").Type));
    }

    [Theory, InlineData("", 1), InlineData("0", 0)]
    public void An_empty_importance_among_fractions_gets_a_note(string least, int notes)
    {
        var map = Load($"name,lon,lat,importance\nA,7,9,0.9\nB,8,12,{least}\nC,8,11,{least}\n", name: "a.csv");

        Assert.Equal(notes, map.Catalog.Notes.Count(note => note.Contains("An empty one counts as 1")));
    }

    [Fact]
    public void Points_with_a_population_are_settlements_whatever_their_file_is_called()
    {
        var town = Load("name,lon,lat,population\nPune,73.9,18.5,3100000\n", name: "IN.csv").Only();

        Assert.Equal((FeatureKind.Point, "place", 4), (town.Kind, town.Class, town.Weight));
    }
}
