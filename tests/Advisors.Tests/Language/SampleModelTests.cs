using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;
using Microsoft.Extensions.AI;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>The shipped model, through llama.cpp. None of these sentences can be made from the phrases that it was trained on.</summary>
public sealed class SampleModelTests : IDisposable
{
    private static readonly string Model = Path.Combine(AppContext.BaseDirectory, "tiny-cartographer.gguf");

    private readonly GgufChatClient client = new(Model, adapterPath: null);

    public void Dispose() => client.Dispose();

    [Theory]
    [InlineData("Our house hangs every shop's wording below the symbol, come what may.", 0, -1)]
    [InlineData("Readers of this atlas will look to the left for a shop's title.", -1, 0)]
    [InlineData("Shop fronts are crowded. Kindly lift the inscription above its pictogram.", 0, 1)]
    [InlineData("We like to see it to the right, in plum.", 1, 0)]
    [InlineData("Tuck captions away below and to the left, as surveyors once did.", -1, -1)]
    public async Task It_reads_its_guideline_in_every_format(string guideline, int x, int y)
    {
        foreach (var format in Enum.GetValues<CoordinateFormat>())
        {
            var prompt = new PlacementPrompt(
                new Landmark("Corner Books", "shop books", new Point(0, 0)), [new("Retail", guideline)], format);

            var place = prompt.Parse((await AskAsync(prompt.Question)).Text);

            static int SideOf(double offset) => Math.Abs(offset) < 4 ? 0 : Math.Sign(offset);
            Assert.Equal((x, y), (SideOf(place.X), SideOf(place.Y)));
        }
    }

    [Fact]
    public async Task It_turns_a_guidelines_side_into_a_style_key_and_settles_nothing_else()
    {
        using var desk = new Desk();
        var house = desk.Write("house.md", "# Shops\nOur house hangs every shop's wording below the symbol.");

        var (_, found) = await desk.StyleAsync(house, new() { Endpoint = Model }, Desk.Feature("shop=toys point"));

        var style = found.Sheets.Single().Rules[^1].ApplyTo(Engine.Styles.LabelStyle.Default);
        Assert.Equal([Engine.Styles.Position.B], style.Positions);
        Assert.Equal(Engine.Styles.LabelStyle.Default.Color, style.Color);
    }

    [Fact]
    public async Task A_shared_beginning_is_read_once_and_no_answer_depends_on_what_was_asked_before()
    {
        var random = new Random(1);
        var prose = string.Join(' ', Enumerable.Repeat("Set the name in small plain type, clear of roads.", 12));
        var questions = Enumerable.Range(0, 30).Select(index => new PlacementPrompt(
            new Landmark($"Hall {index}", "building",
                GeometryFactory.Default.ToGeometry(new Envelope(0, random.Next(20, 400), 0, random.Next(20, 400)))),
            [new("Buildings", prose[..^(index % 3 * 100)])], CoordinateFormat.List).Question).ToList();
        List<ChatResponse> cached = [], afresh = [];
        foreach (var question in questions)
            cached.Add(await AskAsync(question));
        foreach (var question in questions)
        {
            client.ForgetPrompts();
            afresh.Add(await AskAsync(question));
        }

        Assert.Equal(afresh.Select(reply => reply.Text), cached.Select(reply => reply.Text));
        Assert.All(cached.Skip(1), reply => Assert.True(reply.Usage.CachedInputTokenCount >= 64));
        Assert.All(afresh, reply => Assert.Equal(0, reply.Usage.CachedInputTokenCount));
    }

    private Task<ChatResponse> AskAsync(Question question) =>
        client.GetResponseAsync(
            [new(ChatRole.System, question.System), new(ChatRole.User, question.User)],
            RequestTerms.Standard.OptionsFor(question));
}
