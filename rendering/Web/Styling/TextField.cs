using System.Text.Json.Nodes;
using static MapLabel.Rendering.Web.Styling.Expressions;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The expression that gives a label's text. Shaped text means something only with our fonts, so a style that has taken
/// the layers without them gets the real text.
/// </summary>
internal static class TextField
{
    /// <summary>The property that holds a label's real text as it is set: wrapped, shortened or in capitals.</summary>
    public const string Lines = "lines";

    /// <summary>The property that holds the same in clusters, if it has any.</summary>
    public const string Shaped = "shaped";

    /// <summary>A picture that is never drawn. A style finds it under the id that the sprite was given.</summary>
    public const string SpriteMark = "mark";

    /// <summary>ol-mapbox-style gives every feature this property.</summary>
    public const string OfOpenLayers = "mvt:layer";

    /// <summary>
    /// QGIS converts "match" but not "coalesce" or "case", and arrives at the last branch, as it should.
    /// </summary>
    public static JsonArray Of(StyleNeeds needs)
    {
        if (!needs.Symbols.ContainsKey(SpriteMark))
            return Get(Lines);

        return WithOurFonts(InOneType());
    }

    /// <summary>
    /// Along a line OpenLayers sets all sections in one font, in which the others' clusters are wrong.
    /// </summary>
    public static JsonArray OfMixedType(StyleNeeds needs, Course course) => WithOurFonts(course == Course.Level
        ? Sections.Format(needs)
        : Expressions.Of("case", Expressions.Of("has", OfOpenLayers), InOneType(), Sections.Format(needs)));

    private static JsonArray InOneType() =>
        Expressions.Of("match", Expressions.Of("typeof", Get(Shaped)), "string", Get(Shaped), Get(Lines));

    private static JsonArray WithOurFonts(JsonArray shaped)
    {
        // If neither picture is there, as while the sprite loads, the first is taken.
        var guestMark = LabelLayers.GuestSprite + SpriteMark;
        var found = Expressions.Of("coalesce", Expressions.Of("image", SpriteMark), Expressions.Of("image", guestMark));
        return Expressions.Of("match", Expressions.Of("to-string", found), SpriteMark, shaped, Get(Lines));
    }
}
