using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public sealed class TableAdviceTests
{
    [Theory]
    [InlineData("name;lat;lon\nPirna;50°57'N;13°56'O", "O means east in German")]
    [InlineData("name;lat;lon\nBrest;N 48.39;O 4.49", "Write E or W")]
    [InlineData("name;lat;lon\nBrest;48.39;Oslo", "neither a number")]
    [InlineData("name;GPS\nPirna;50.96, 13.94", "'GPS' seems to hold both coordinates")]
    [InlineData("name,GPS\nLima,\"(-12.05,-77.04)\"", "'GPS' seems to hold both coordinates")]
    [InlineData("name;GPS\nPirna;50°57'N 13°56'E", "'GPS' seems to hold both coordinates")]
    [InlineData("name;price\nTea;1,50", "Name them with --x-field")]
    public void A_refusal_says_what_helps(string table, string advice) =>
        Assert.Contains(advice, Refusal(() => Load(table, name: "t.csv")));

    [Theory]
    [InlineData("Görlitz", "windows-1252 (Görlitz)."), InlineData("Pirna", "windows-1252. If")]
    public void A_guessed_encoding_is_shown_by_words_and_not_by_spaces(string name, string note) =>
        Load(Encode($"people;name;x;y\n55\u00a0519;{name};14;51", "windows-1252"), "t.csv").AssertNoted(note);
}
