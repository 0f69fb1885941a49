using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using static MapLabel.Advisors.Tests.Guidelines.Desk;

namespace MapLabel.Advisors.Tests.Guidelines;

public sealed class ClassStyleTests : IDisposable
{
    private const string Red = "\n```json\n{\"color\": \"#ff0000\"}\n```\n";

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("place=capital point", "city", "Capitals")]
    [InlineData("place=suburb point", "city", "Districts and neighbourhoods")]
    [InlineData("boundary=country area", "world", "Countries")]
    [InlineData("boundary=country line", "world", "Borders")]
    [InlineData("highway=primary line", "city", "Main roads")]
    [InlineData("highway=busway line", "city", "Streets")]
    [InlineData("highway=bus_stop point", "city", "Stations, stops and airports")]
    [InlineData("amenity=cafe area", "city", "Food and drink")]
    [InlineData("amenity=charging_station point", "city", "Amenities and public services")]
    [InlineData("natural=water area", "city", "Lakes and reservoirs")]
    [InlineData("= line", "ne_50m_rivers_lake_centerlines", "Rivers and streams")]
    [InlineData("= point", "towns-32k", "Cities, towns and villages")]
    [InlineData("= area", "City Parks 2024", "Parks and woods")]
    [InlineData("poi=museum point", "export", "Tourism and sights")]
    [InlineData("= area", "fr-75103000AO01", "Other areas")]
    [InlineData("= point", "customers", "Other points")]
    public async Task A_class_that_the_built_in_guidelines_name_needs_no_search(string sort, string layer, string title)
    {
        var (styles, found) = await desk.StyleAsync(null, null, Feature(sort, layer));

        Assert.Equal((title, 0), (styles[0].Guideline, found.Outcome.Counts["searches"]));
    }

    [Theory]
    [InlineData("=pizzeria point", "map", "Food and drink")]
    [InlineData("=tributary line", "map", "Rivers and streams")]
    [InlineData("=sensor point", "map", "Other points")]
    public async Task An_unknown_class_is_found_by_its_meaning_or_left_plain(string sort, string layer, string title) =>
        Assert.Equal(title, (await desk.StyleAsync(null, null, Feature(sort, layer))).Styles[0].Guideline);

    [Theory]
    [InlineData("Rivers", "Set in red.", "waterway=river line", true)]
    [InlineData("Water features", "Set in red.", "natural=water area", true)]
    [InlineData("Water", "Set in red.", "waterway=river line", true)]
    [InlineData("Street names", "Set in red.", "highway=primary line", true)]
    [InlineData("Roads", "Set in red.", "highway=residential line", true)]
    [InlineData("Settlements", "Set in red.", "place=capital point", true)]
    [InlineData("Restaurants and cafés", "Set in red.", "amenity=cafe point", true)]
    [InlineData("All labels", "Set in red.", "shop=bakery point", true)]
    [InlineData("Places to eat", "Where people dine out, the name is red.", "amenity=restaurant point", true)]
    [InlineData("Thoroughfares", "The names of roads and avenues are red.", "highway=residential line", true)]
    [InlineData("Flowing water", "Names follow the current, in red.", "waterway=river line", true)]
    [InlineData("Urban centres", "Cities and towns are lettered in red.", "place=town point", true)]
    [InlineData("Section 4", "Applies to: layer=map", "shop=bakery point", true)]
    [InlineData("Wind farms", "Turbines are named in red.", "energy=turbine point", true)]
    [InlineData("Hairdressers", "Salons are named in red.", "shop=butcher point", false)]
    [InlineData("Colophon", "This manual was printed in Leeds.", "place=town point", false)]
    [InlineData("Flowing water", "Names follow the current, in red.", "leisure=swimming_pool area", false)]
    [InlineData("Rivers", "Set in red.", "highway=residential line", false)]
    [InlineData("Rivers", "River names are red and follow the line.", "natural=water area", false)]
    [InlineData("Rivers", "Applies to: waterway=canal", "waterway=river line", false)]
    [InlineData("Museums", "Museum names are red.", "tourism=hotel point", false)]
    [InlineData("Villages", "Village names are red.", "place=city point", false)]
    [InlineData("Towns", "Town names are red.", "boundary=country area", false)]
    [InlineData("Parks", "Park names are red.", "amenity=parking area", false)]
    [InlineData("Restaurants", "Restaurant names are red.", "shop=clothes point", false)]
    [InlineData("Streets", "Street names are red.", "railway=station point", false)]
    public async Task A_users_section_covers_what_it_speaks_of_and_no_more(string title, string text, string sort, bool covers)
    {
        var (builtIn, _) = await desk.StyleAsync(null, null, Feature(sort));
        var (styles, _) = await desk.StyleAsync(desk.Write("house.md", $"## {title}\n{text}\n{Red}"), null, Feature(sort));

        Assert.Equal(covers ? builtIn[0] with { Color = "#ff0000", Guideline = title } : builtIn[0], styles[0], SameKeys);
    }

    [Fact]
    public async Task Numbered_areas_of_no_stated_sort_are_parcels()
    {
        var lot = Feature("= area", "sheet-B01") with { Text = "104/2" };

        Assert.Equal("Parcels", (await desk.StyleAsync(null, null, lot)).Styles[0].Guideline);
        Assert.Equal("Lot numbers", (await desk.StyleAsync(desk.Write("house.md", "# Lot numbers" + Red), null, lot)).Styles[0].Guideline);
    }

    [Fact]
    public async Task General_and_enclosing_sections_lie_under_the_narrowest()
    {
        var path = desk.Write("house.md",
            $"# General\n```json\n{{\"bold\": true, \"fontSize\": 30}}\n```\n"
            + $"# Water\n```json\n{{\"fontSize\": 20}}\n```\n## Canals{Red}# Airports{Red}");

        var (styles, found) =
            await desk.StyleAsync(path, null, Feature("waterway=canal line"), Feature("waterway=river line"), Feature("shop=toys point"));

        Assert.Equal(
            [("Canals", 20, true), ("Water", 20, true), ("General", 30, true)], styles.Select(s => (s.Guideline, s.FontSize, s.Bold)));
        Assert.Contains("No feature matched 'Airports'", found.Outcome.Reason);
    }

    [Fact]
    public async Task A_copy_of_the_built_in_guidelines_gives_the_built_in_look()
    {
        foreach (var name in GuidelineFiles.BuiltInNames)
            File.WriteAllBytes(Path.Combine(desk.Folder, name), GuidelineFiles.BuiltInFile(name));
        string[] sorts = ["place=city point", "highway=service line", "shop=toys point", "natural=wood area", "= line", "=pizzeria point"];
        MapFeature[] features = [.. sorts.Select(sort => Feature(sort))];

        Assert.Equal(
            (await desk.StyleAsync(null, null, features)).Styles, (await desk.StyleAsync(desk.Folder, null, features)).Styles, SameKeys);
    }

    [Fact]
    public async Task Prose_with_no_model_to_read_it_is_reported()
    {
        var (styles, found) = await desk.StyleAsync(desk.Write("house.md", "# Rivers\nIn red."), null, Feature("waterway=river line"));

        Assert.Equal((StageStatus.Degraded, "Rivers and streams"), (found.Outcome.Status, styles[0].Guideline));
        Assert.Contains("'Rivers' is written only in prose", found.Outcome.Reason);
    }

    [Fact]
    public async Task Zoom_limits_thin_a_base_map_but_never_hide_a_whole_layer()
    {
        var scene = new Scene(100, 100, 12,
            [Feature("highway=primary line", "city"), Feature("amenity=cafe point", "city"), Feature("amenity=cafe point", "mine")]);
        using var advisor = desk.Advisor();

        var styled = Styled(scene, await advisor.StyleClassesAsync(new SceneStore(scene), default));

        Assert.Equal([true, false, true], styled.Select(feature => feature.Style.IsShownAt(12)));
    }

    [Fact]
    public async Task Stored_class_guidelines_give_the_same_shared_styles()
    {
        MapFeature[] features =
            [Feature("shop=toys point"), Feature("shop=games point"), Feature("waterway=river line")];
        var (styles, found) = await desk.StyleAsync(null, null, features);

        var stored = JsonSerializer.Deserialize<ClassGuidelines>(JsonSerializer.Serialize(found));
        var again = Styled(new Scene(1, 1, 17, features), stored);

        Assert.Equal(styles, again.Select(feature => feature.Style), SameKeys);
        Assert.Same(again[0].Style, again[1].Style);
    }

    [Fact]
    public async Task The_fingerprint_follows_the_text_of_the_guidelines()
    {
        async Task<string> Of(string text)
        {
            using var advisor = desk.Advisor(desk.Write("house.md", text));
            return await advisor.FingerprintAsync(default);
        }

        Assert.Equal(await Of("# Rivers\nBlue."), await Of("# Rivers\nBlue."));
        Assert.NotEqual(await Of("# Rivers\nBlue."), await Of("# Rivers\nBlue." + Red));
    }

    private static bool SameKeys(LabelStyle a, LabelStyle b) => JsonSerializer.Serialize(a) == JsonSerializer.Serialize(b);
}
