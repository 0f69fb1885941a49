using System.Text;
using MapLabel.Advisors.Preferences;
using MapLabel.Engine;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Tests.Preferences;

public class PreferenceFileTests
{
    [Theory]
    [InlineData("""{"choices": [{"chosen": "L medium", "rejected": "TL far"}]}""")]
    [InlineData("""{"Rankings": [["(Direct Left, Medium)", {"alignment": "top-left", "distance": "FAR"},],] } // one answer""")]
    [InlineData("chosen,rejected\nL medium,TL far")]
    [InlineData("Study of \"labels\"\r\n\r\nReader;Rejected;Chosen\r\nZoë;\"upper left; far\"; left medium \r\n;;\r\n")]
    [InlineData("Rank 1\tRank 2\tRank 3\nmedium L\tTopLeft far\t\n")]
    public void An_answer_is_read_however_it_was_saved(string text)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            var ranking = Assert.Single(ResponseFile.Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)], "answers").Rankings);

            Assert.Equal(
                [new(Position.L, LabelDistance.Medium), new(Position.TL, LabelDistance.Far)],
                ranking.Options);
        }
    }

    [Theory]
    [InlineData("first,second\nL,T\n\nL,sideways", "answers: line 4: 'sideways' is not a placement")]
    [InlineData("first,second,third\nL,,T", "line 2: '' is not a placement")]
    [InlineData("first,second\nL,\"T\nB,R", "line 2: a quotation mark")]
    [InlineData("name,x\nAston,1", "'chosen' and 'rejected'")]
    [InlineData("""{"rankings": [["L", "left"]]}""", "rankings[0]: the same placement")]
    [InlineData("""{"rankings": [["L far", "T"]]}""", "for all of an answer's placements")]
    [InlineData("""{"choices": [{"chosen": "L"}]}""", "choices[0]: 'rejected' is missing")]
    [InlineData("""{"choises": []}""", "Did you mean 'choices'?")]
    [InlineData("""{"formatVersion": 2, "votes": []}""", "format version is 2")]
    [InlineData("{}", "no choices or rankings")]
    public void Bad_answers_are_refused_with_their_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ResponseFile.Read(Encoding.UTF8.GetBytes(text), "answers")).Message);

    [Theory]
    [InlineData("""{"formatVersion": 2, "alignment": {"L": 1}}""", "format version is 2")]
    [InlineData("""{"alignment": {"far": 1}}""", "other attribute")]
    [InlineData("""{"alignment": {"L": 1, "left": 2}}""", "L is given twice")]
    [InlineData("""{"alignment": {"L": "NaN"}}""", "a number from")]
    [InlineData("""{"alignment": {"L": 1}, "weights": {"distance": 3}}""", "weights: distance: a number from -1 to 1")]
    [InlineData("""{"distance": {"far": 1}, "gaps": {"far": 5}}""", "must rise")]
    [InlineData("""{"choices": []}""", "preferences fit")]
    [InlineData("{}", "needs utilities")]
    public void A_bad_profile_is_refused(string json, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => PreferenceProfile.FromJson(json)).Message);

    [Fact]
    public void A_profile_of_the_first_version_opens_and_is_saved_without_loss()
    {
        var profile = PreferenceProfile.FromJson("""
            {"formatVersion": 1, "alignment": {"B": 1, "T": 0}, "distance": {"far": 1, "close": 0},
             "weights": {"alignment": 0.5, "distance": 1}, "gaps": {"far": 40, "medium": 10, "close": 2}}
            """);

        Assert.Equal(new(Position.B, 40, 0, true), profile.Positions()[0]);
        Assert.Equal(
            (Position.T, 40), (profile.Positions()[1].Position, profile.Positions()[1].Gap));
        Assert.Equal(
            [2, 40], profile.Positions().Select(position => position.Gap).Distinct().Order());
        Assert.Equal(profile.Positions(), PreferenceProfile.FromJson(profile.ToJson()).Positions());
    }

    [Theory]
    [InlineData("classic", "TR0 TL0 BR0 BL0"), InlineData("top-first", "T0 TR0 TL0 R0"), InlineData("Study", "L17 L27 L0 TL17")]
    public void A_preset_gives_every_alignment_a_cost_in_its_order(string name, string best)
    {
        var positions = PreferenceProfile.Open(name).Positions();

        Assert.Equal(best, string.Join(' ', positions.Take(4).Select(position => $"{position.Position}{position.Gap}")));
        Assert.Equal((0, 1, 8), (positions[0].Cost, positions[^1].Cost, positions.DistinctBy(position => position.Position).Count()));
        Assert.All(positions, position => Assert.Equal(position.Gap > 0, position.Leader));
    }

    [Fact]
    public void A_misspelt_preset_is_answered_with_the_real_ones() =>
        Assert.Contains(
            "classic, top-first, study",
            Assert.Throws<InputException>(() => PreferenceProfile.Open("clasic")).Message);
}
