using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Compiling;
using MapLabel.Advisors.Tests.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using static MapLabel.Advisors.Tests.Guidelines.Desk;

namespace MapLabel.Advisors.Tests.Guidelines;

/// <summary>
/// The protocol by which prose becomes rules. The replies are scripted, and say nothing of a model's skill.
/// </summary>
public sealed class CompilingTests : IDisposable
{
    private const string Bold = """{"cites": [1], "type": "hotel", "where": {"stars": 5}, "bold": true}""";

    private static readonly MapFeature[] Hotels = [Hotel("5"), Hotel("3"), Feature("shop=toys point")];

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("Use St. Moritz's type (see 2. Below). Drop \"Rue\". 3.1 Towns are red.", 3)]
    [InlineData("Type. Rivers are blue, e.g. Danube. Shorten Avenue to Av. if need be.", 2)]
    [InlineData("By size: | People | Type | |---|--:| | Many | Bold | | Few | |", 3)]
    [InlineData("河川は青。道路は黒。", 2)]
    public void Prose_is_cut_into_sentences(string text, int count) =>
        Assert.Equal(count, SentenceSplitter.Split(text).Count);

    [Fact]
    public async Task The_model_sees_the_real_values_and_its_rules_cite_their_sentences()
    {
        using var server = Replying($$"""{"rules": [{{Bold}}], "remarks": [2]}""");

        var (styles, found) = await StyleAsync(server);

        Assert.Contains("stars: \"3\" | \"5\"", Assert.Single(server.Requests).Prompt);
        Assert.Equal([true, false, false], styles.Select(style => style.Bold));
        Assert.Equal(new Sentence("Hotels", "The best are bold."), Assert.Single(found.Prose.Rules).Cited[0]);
        Assert.Equal(StageStatus.Ran, found.Outcome.Status);
    }

    [Theory]
    [InlineData("""{"cites": [1], "bolt": true}""", "Did you mean 'bold'?")]
    [InlineData("""{"cites": [7], "bold": true}""", "lists sentences from 1 to 2")]
    [InlineData("""{"cites": [1], "type": "inn", "bold": true}""", "no features of that layer, class, type and kind")]
    [InlineData("""{"cites": [1], "where": {"rating": 5}, "bold": true}""", "has the field rating")]
    [InlineData("""{"cites": [1], "filter": [">", ["get", "stars"], 4], "bold": true}""", "no feature meets all")]
    [InlineData("""{"cites": [1], "text": "{title}"}""", "gives no value for any")]
    [InlineData("""{"cites": [1], "prefer": [{"off": {"class": "road"}}]}""", "no feature meets")]
    [InlineData("""{"cites": [2], "bold": true}""", "Sentence 1 is cited by no rule")]
    public async Task A_fault_is_sent_back_and_the_mended_rule_is_used(string rule, string fault)
    {
        using var server = Replying(
            $$"""{"rules": [{{rule}}], "remarks": [2]}""", $$"""{"rules": [{{Bold}}], "remarks": [2]}""");

        var (styles, found) = await StyleAsync(server);

        Assert.Contains(fault, server.Requests.Last().Prompt.Split("Try: 2")[1]);
        Assert.Equal([true, false, false], styles.Select(style => style.Bold));
        Assert.Equal((2, StageStatus.Ran), (found.Calls, found.Outcome.Status));
    }

    [Theory]
    [InlineData("\"font\": \"../secret.ttf\"")]
    [InlineData("\"font\": \"No Such Family\"")]
    [InlineData("\"icon\": \"logo.svg\"")]
    [InlineData("\"abbreviations\": \"words.csv\"")]
    [InlineData("\"text\": \"{name} http://example.invalid/\"")]
    [InlineData("\"color\": \"transparent\"")]
    [InlineData("\"fontSize\": 400")]
    [InlineData("\"objective\": \"show-all\"")]
    public async Task A_rule_can_name_no_file_or_address_and_is_given_up_after_three_tries(string key)
    {
        using var server = Replying($$"""{"rules": [{"cites": [1], {{key}} }], "remarks": [2]}""");

        var (_, found) = await StyleAsync(server);

        Assert.Empty(found.Prose.Rules);
        Assert.StartsWith("The model's rule was refused", found.Prose.Sentences[0].Reason);
        Assert.Equal((3, StageStatus.Degraded), (server.Requests.Count, found.Outcome.Status));
    }

    [Fact]
    public async Task A_rule_for_features_that_the_map_lacks_is_doubted_once_and_kept()
    {
        using var server = Replying("""{"rules": [{"cites": [1], "type": "motel", "bold": true}], "remarks": [2]}""");

        var (_, found) = await StyleAsync(server);

        Assert.Equal((2, 1, null), (server.Requests.Count, found.Prose.Rules.Count, found.Prose.Sentences[0].Reason));
    }

    [Fact]
    public async Task A_model_that_answers_nothing_degrades_the_stage()
    {
        using var server = Replying("{}");

        var (_, found) = await StyleAsync(server);

        Assert.Equal(StageStatus.Degraded, found.Outcome.Status);
        Assert.All(found.Prose.Sentences, sentence => Assert.Contains("could not be understood", sentence.Reason));
    }

    [Fact]
    public async Task A_second_run_asks_nothing_whatever_the_order_of_the_rows()
    {
        using var server = Replying($$"""{"rules": [{{Bold}}], "remarks": [2]}""");
        await StyleAsync(server);

        var (styles, _) = await StyleAsync(server, [.. Hotels.Reverse(), Hotel("3")]);

        Assert.Single(server.Requests);
        Assert.True(styles[2].Bold);
    }

    [Fact]
    public async Task A_general_rule_does_not_undo_a_section_before_it()
    {
        var path = desk.Write("house.md", "# Hotels\nThe best are bold.\n\n# Weight\nNothing is bold.");
        using var server = new LoopbackServer(request => Response.Chat(request.Prompt.StartsWith("Section: \"Hotels\"")
            ? $$"""{"rules": [{{Bold}}]}"""
            : """{"rules": [{"cites": [1], "bold": false, "italic": true}]}"""));

        var (styles, _) = await desk.StyleAsync(path, new() { Endpoint = server.Url }, Hotels);

        Assert.Equal([(true, true), (false, true), (false, true)], styles.Select(style => (style.Bold, style.Italic)));
    }

    [Fact]
    public async Task A_short_budget_goes_to_the_sections_that_the_map_needs()
    {
        var path = desk.Write("house.md", "# Glaciers\nIce is blue.\n\n# Hotels\nThe best are bold.");
        using var server = Replying($$"""{"rules": [{{Bold}}]}""");
        var shops = Enumerable.Range(0, 20).Select(number => Feature($"shop=sort{number} point"));

        var (styles, found) = await desk.StyleAsync(
            path, new() { Endpoint = server.Url, Budget = 1 }, [.. Hotels, .. shops]);

        Assert.True(styles[0].Bold);
        Assert.Contains("--llm-budget", found.Prose.Sentences[0].Reason);
    }

    [Fact]
    public async Task The_style_file_styles_as_the_guidelines_do_with_their_blocks_of_keys()
    {
        var path = desk.Write(
            "house.md", "# Hotels\nThe best are bold. Thanks.\n\n# Shops\n```json\n{\"color\": \"red\"}\n```");
        using var server = Replying($$"""{"rules": [{{Bold}}], "remarks": [2]}""");
        using var advisor = desk.Advisor(path, new() { Endpoint = server.Url });

        var (text, _) = await advisor.CompileAsync(
            new SceneStore(new Scene(99, 99, 17, Hotels)), new StageTally(), default);

        var sheet = StyleSheet.Read(System.Text.Json.JsonElement.Parse(text), new StyleOrigin("compiled"));
        var styles = Hotels.Select(new StyleResolver(17, _ => null, null, sheet).Apply)
            .Select(feature => feature.Style);
        var plain = LabelStyle.Default.Color;
        Assert.Equal(
            [(true, plain), (false, plain), (false, "#ff0000")], styles.Select(style => (style.Bold, style.Color)));
        Assert.Equal([false, true], sheet.Sentences.Select(sentence => sentence.IsRemark));
    }

    private static MapFeature Hotel(string stars) =>
        Feature("tourism=hotel point") with
        {
            Fields = new Dictionary<string, object> { ["name"] = "Name", ["stars"] = stars },
        };

    /// <summary>The last reply is repeated.</summary>
    private static LoopbackServer Replying(params string[] replies)
    {
        var calls = 0;
        return new LoopbackServer(_ => Response.Chat(replies[Math.Min(calls++, replies.Length - 1)]));
    }

    private Task<(LabelStyle[] Styles, ClassGuidelines Found)> StyleAsync(
        LoopbackServer server, MapFeature[] features = null) =>
        desk.StyleAsync(desk.Write("house.md", "# Hotels\nThe best are bold. Thank you."),
            new() { Endpoint = server.Url }, features ?? Hotels);
}
