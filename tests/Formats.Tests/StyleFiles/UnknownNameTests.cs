using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Styles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.StyleFiles;

public sealed class UnknownNameTests
{
    [Theory]
    [InlineData("""{"layer": "town", "bold": true}""", "'town' (the nearest is 'towns')")]
    [InlineData("""{"where": {"peple": {"min": 5}}, "bold": true}""", "'peple' (the nearest is 'people')")]
    [InlineData("""{"filter": [">", ["get", "peple"], 5], "bold": true}""", "'peple' (the nearest is 'people')")]
    [InlineData("""{"layer": "towns", "text": "{name} {peple}"}""", "'peple' (the nearest is 'people')")]
    [InlineData("""{"layer": ["a", "b", "c"], "bold": true}, {"layer": ["d", "e", "f"], "bold": true}""", "and 2 more")]
    public void What_the_map_lacks_gets_one_note(string rules, string words) =>
        Assert.Contains(words, Assert.Single(NotesOn(rules)));

    [Theory]
    [InlineData("""{"layer": ["TOWNS", "villages"], "where": {"People": 9}, "bold": true}""")]
    [InlineData("""{"text": "{name:en|name}"}""")]
    [InlineData("""{"kind": "line", "where": {"lanes": 2}, "bold": true}""")]
    public void Fallbacks_and_rules_for_other_features_get_none(string rules) => Assert.Empty(NotesOn(rules));

    private static IEnumerable<string> NotesOn(string rules) => UnknownNames.Notes(
        StyleSheet.FromJson($$"""{"rules": [{{rules}}]}"""), Load("name,people,x,y\nUlm,9,10,48", name: "towns.csv").Catalog);
}
