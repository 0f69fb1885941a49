using System.Security.Cryptography;
using System.Text;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;
using MapLabel.Engine.Maps;
using static MapLabel.Advisors.Tests.Guidelines.Desk;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>The short question, which a model gets whose replies to the long one are of no use.</summary>
public sealed class StyleReadingTests : IDisposable
{
    private readonly Desk desk = new();

    private string Prose =>
        desk.Write("house.md", "# Rivers and canals\nLetter them in large red type.");

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task Prose_is_read_into_keys_once_for_each_class_that_it_covers()
    {
        using var server = new LoopbackServer(
            _ => Response.Chat("""{"color": "#FF0000", "fontSize": 18, "bold": null}"""));

        var (styles, found) = await desk.StyleAsync(Prose, new() { Endpoint = server.Url },
            Feature("waterway=river line"), Feature("waterway=river line", "other"), Feature("waterway=canal line"),
                Feature("shop=toys point"));

        Assert.Equal(
            ("Rivers and canals", "#ff0000", 18, true), (styles[0].Guideline, styles[0].Color, styles[0].FontSize, styles[0].Italic));
        Assert.Equal(
            (4, 4, StageStatus.Degraded, "Shops"),
            (server.Requests.Count, found.Calls, found.Outcome.Status, styles[3].Guideline));
        Assert.Contains("\"Letter them in large red type.\"", server.Requests.Last().Prompt);
        Assert.Contains("a few plain keys instead", Assert.Single(found.Prose.Sentences).Reason);
    }

    [Fact]
    public async Task What_an_earlier_release_stored_for_it_is_used_without_a_call()
    {
        using var server = new LoopbackServer(_ => Response.Chat("""{"color": "#ff0000"}"""));
        var language = new LanguageSettings { Endpoint = server.Url };
        var river = Feature("waterway=river line");
        var question = StyleReading.Ask(FeatureClass.Of(river), GuidelineFiles.Read(Prose));
        using (var earlier = new LanguageModel(language, desk, new Credentials(_ => null)))
            await earlier.AskAsync(question, StyleReading.Parse, new StageTally(), default);

        var (styles, found) = await desk.StyleAsync(Prose, language, river);

        Assert.Equal(("#ff0000", 1, StageStatus.Ran), (styles[0].Color, server.Requests.Count, found.Outcome.Status));

        // The question as those releases worded it.
        Assert.StartsWith(
            "786e6d7a87148b93", Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(question.System))));
    }

    [Fact]
    public async Task A_reading_can_name_no_file_change_no_text_and_hide_nothing()
    {
        using var server = new LoopbackServer(_ => Response.Chat("""
            {"bold": true, "font": "other.ttf", "text": "x", "minZoom": 30, "fontSize": 400, "color": "transparent",
                "objective": "show-all"}
            """));

        var (styles, found) = await desk.StyleAsync(
            Prose, new() { Endpoint = server.Url }, Feature("waterway=canal line"));

        Assert.Equal((true, null, 0, 11, null), (styles[0].Bold, styles[0].Font, styles[0].MinZoom, styles[0].FontSize, found.Objective));
        Assert.Equal(
            (StageStatus.Degraded, 6),
            (found.Outcome.Status, found.Outcome.Counts["rejectedKeys"]));
    }

    [Fact]
    public async Task A_short_budget_reads_the_most_important_class_and_says_so()
    {
        using var server = new LoopbackServer(_ => Response.Chat("""{"bold": true}"""));

        var (styles, found) = await desk.StyleAsync(Prose, new() { Endpoint = server.Url, Budget = 3 },
            Feature("waterway=canal line"), Feature("waterway=river line") with { Priority = 8 });

        Assert.Equal([false, true], styles.Select(style => style.Bold));
        Assert.Equal(
            (StageStatus.Degraded, 1),
            (found.Outcome.Status, found.Outcome.Counts["unreadClasses"]));
    }
}
