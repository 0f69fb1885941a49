using MapLabel.Engine.Candidates;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Tests.Placing;

public class AbbreviationTests
{
    private static readonly LabelStyle Style = new()
    {
        Abbreviations = new Dictionary<string, string> { ["-sur-Mer"] = "s/Mer", ["motorway"] = "MWY" },
    };

    [Theory]
    [InlineData("Fürst-Franz-Josef-Strasse", "Fürst-Franz-Josef-Str.")]
    [InlineData("Karl-Marx-Platz", "Karl-Marx-Pl.")]
    [InlineData("Alt-Bahnhofstrasse", "Alt-Bahnhofstr.")]
    [InlineData("Sankt-Anna-Gasse", "St.-Anna-G.")]
    [InlineData("Mont-Saint-Michel", "Mont-St-Michel")]
    [InlineData("Boulogne-sur-Mer", "Boulogne-s/Mer")]
    [InlineData("North-West Road", "North-West Rd")]
    public void Any_part_of_a_hyphenated_name_is_shortened(string name, string brief) =>
        Assert.Equal([brief], Abbreviator.Shorten([name], Style));

    [Theory]
    [InlineData("HAUPTSTRASSE", "HAUPTSTR.")]
    [InlineData("HAUPTSTRAßE", "HAUPTSTR.")]
    [InlineData("MILL ROAD", "MILL RD")]
    [InlineData("Улица Ленина", "Ул. Ленина")]
    [InlineData("Тверская улица", "Тверская ул.")]
    [InlineData("avenue Foch", "ave Foch")]
    [InlineData("Orbital motorway", "Orbital MWY")]
    public void A_short_form_keeps_the_case_of_what_it_replaces(string name, string brief) =>
        Assert.Equal([brief], Abbreviator.Shorten([name], Style));

    [Theory]
    [InlineData("Platz")]
    [InlineData("North-West")]
    [InlineData("Vaduz - Schaan-")]
    public void A_name_with_nothing_to_spare_has_no_short_form(string name) =>
        Assert.Null(Abbreviator.Shorten([name], Style));
}
