using System.Text;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Labeling;

/// <summary>A table of cities, each in a thick ring of suburbs, labelled with the built-in guidelines.</summary>
public sealed class RankTests : IDisposable
{
    private const int Cities = 6;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task By_default_every_city_is_named_in_larger_type_and_the_dots_under_it_give_way()
    {
        using var sheet = await LabelAsync("{}");

        Assert.Equal(Cities, CitiesOn(sheet));
        var bySize = sheet.Labels.OrderBy(label => PeopleOf((string)label["text"]))
            .Select(label => (double)label["font_size"]);
        Assert.Equal(bySize.Order(), bySize);
        Assert.True(bySize.Last() > bySize.First());
        Assert.True((int)sheet.Report["reasons"]["symbol-yields"]["count"] > Cities);
        Assert.Empty(sheet.Report["coveredSymbols"].AsArray());
        Assert.Empty(sheet.Notes);
    }

    [Theory]
    [InlineData("""{"symbolYields": false}""")]
    [InlineData("""{"symbolWithoutLabel": "full"}""")]
    [InlineData("""{"objective": "most-labels"}""")]
    public async Task Dots_stay_clear_where_the_user_has_said_so(string style)
    {
        using var sheet = await LabelAsync(style);

        Assert.Equal(0, CitiesOn(sheet));
        Assert.Null(sheet.Report["reasons"]["symbol-yields"]);
    }

    [Fact]
    public async Task The_terminal_names_the_cities_that_are_left_out_and_says_what_would_help()
    {
        var style = folder.Write("style.json", """{"symbolYields": false}""");

        var run = await MapLabelTool.RunAsync(
            "label", Table(), "--zoom", "7", "--style", style, "--formats", "geojson", "--out", folder["out"]);

        Assert.Contains(
            "note: data: names of top rank have no label: City 5, City 4, City 3, City 2, City 1 and more.", run.Error);
        Assert.Contains("symbolYields or symbolCoverable", run.Error);
    }

    [Fact]
    public async Task Coverable_dots_are_covered_only_by_greater_names_and_the_report_lists_each()
    {
        using var sheet = await LabelAsync("""{"symbolCoverable": true, "symbolRadius": 2}""");

        var covered = sheet.Report["coveredSymbols"].AsArray()
            .Select(pair => ((string)pair["label"]["text"], (string)pair["symbol"]["text"])).ToList();
        var underLabels =
            from label in sheet.Features
            from place in Places()
            where Sheet.BoundsOf(label).Contains(place.Spot)
            select ((string)label["properties"]["text"], place.Name);

        Assert.Equal(Cities, CitiesOn(sheet));
        Assert.Null(sheet.Report["reasons"]["symbol-yields"]);
        Assert.NotEmpty(underLabels);
        Assert.Subset(covered.ToHashSet(), underLabels.ToHashSet());
        Assert.All(covered, pair => Assert.True(PeopleOf(pair.Item1) > PeopleOf(pair.Item2)));
    }

    [Fact]
    public async Task A_coverable_dot_is_spared_while_the_name_has_another_place()
    {
        var table = folder.Write("two.csv", "name,lon,lat,population\nCity,10,50,900000\nSuburb,10.2,50.05,9000\n");
        const string Style = """{"symbolCoverable": true, "positions": ["TR", "BL"]}""";

        using var sheet =
            await Sheet.OfAsync(folder.Path, table, "--zoom", "7", "--bbox", "8,49,12,51", "--style", Style);

        Assert.Equal("BL", (string)sheet["City"]["position"]);
        Assert.Empty(sheet.Report["coveredSymbols"].AsArray());
    }

    private static int CitiesOn(Sheet sheet) =>
        sheet.Texts.Count(text => text.StartsWith("City", StringComparison.Ordinal));

    private static int PeopleOf(string name) => Places().Single(place => place.Name == name).People;

    private static IEnumerable<(string Name, Coordinate Spot, int People)> Places()
    {
        var random = new Random(1);
        for (var city = 0; city < Cities; city++)
        {
            var middle = new Coordinate(4 + 3 * city, 48);
            yield return ($"City {city}", middle, 1_100_000 + 100_000 * city);
            for (var suburb = 0; suburb < 250; suburb++)
            {
                var (sin, cos) = Math.SinCos(random.NextDouble() * Math.Tau);
                var reach = 0.05 + 0.6 * random.NextDouble();
                var spot = new Coordinate(middle.X + reach * cos, middle.Y + 0.67 * reach * sin);
                yield return ($"Suburb {city}-{suburb}", spot, random.Next(2000, 90_000));
            }
        }
    }

    private string Table()
    {
        var rows = new StringBuilder("name,lon,lat,population\n");
        foreach (var (name, spot, people) in Places())
            rows.Append($"{name},{spot.X},{spot.Y},{people}\n");
        return folder.Write("data.csv", rows.ToString());
    }

    private Task<Sheet> LabelAsync(string style) =>
        Sheet.OfAsync(folder.Path, Table(), "--zoom", "7", "--formats", "geojson", "--style", style);
}
