using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Projection;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>An entry of a pins file's corrections, before it is matched to a feature.</summary>
internal sealed record GivenCorrection(FeatureKey Key, Correction Correction, string Json)
{
    private const int LongestText = 1000;

    private static readonly string[] Members =
    [
        "layer", "feature_id", "text", "role", "was", "spot", "x", "y", "angle", "hidden", "reword", "style",
        PlaceReader.Projected,
    ];

    private static readonly string[] StyleMembers =
        ["font", "bold", "italic", "uppercase", "fontSize", "letterSpacing", "color", "haloColor", "haloWidth"];

    /// <exception cref="FormatException">The entry is at fault.</exception>
    public static GivenCorrection Read(JsonElement entry, int number, MapView view)
    {
        StoredJson.CheckKeys(entry, Members);
        var key = FeatureKey.From(entry);
        if ((key.Id ?? key.Text) is null)
            throw new FormatException("it needs a \"text\" or a \"feature_id\".");
        if (StoredJson.Number(entry, "x") is null != StoredJson.Number(entry, "y") is null)
            throw new FormatException("a new place needs both \"x\" and \"y\".");

        var places = new PlaceReader(entry, view);
        var correction = new Correction(number, key.Role)
        {
            Was = Member(entry, "was") is { } was ? FormerLabelOf(was, places) : null,
            OnFeature = Member(entry, "spot") is { } spot ? SpotOf(spot, places) : null,
            MovedTo = places.CentreIn(entry),
            TurnedTo = StoredJson.Number(entry, "angle"),
            Hides = StoredJson.Flag(entry, "hidden"),
            Reworded = Member(entry, "reword") is { } text ? TextOf(text) : null,
            Restyle = Member(entry, "style") is { } style ? RestyleOf(style) : Restyle.None,
        };
        return new GivenCorrection(key, correction, OnOneLine(entry));
    }

    private static string OnOneLine(JsonElement entry)
    {
        try
        {
            return CompactJson.Of(JsonObject.Create(entry));
        }
        catch (ArgumentException error)
        {
            throw new FormatException("it has the same key twice.", error);
        }
    }

    private static JsonElement? Member(JsonElement entry, string name) =>
        entry.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static FormerLabel FormerLabelOf(JsonElement was, PlaceReader places) =>
        was.ValueKind == JsonValueKind.Object && places.CentreIn(was) is { } centre
            ? new FormerLabel(centre, StoredJson.Number(was, "angle"), StoredLabels.SettingOf(was))
            : throw new FormatException("\"was\" must be an object with the label's \"x\" and \"y\".");

    private static Spot SpotOf(JsonElement spot, PlaceReader places) => StoredJson.Numbers(spot) is [var x, var y]
        ? places.Checked(x, y)
        : throw new FormatException("\"spot\" must be [x, y].");

    private static string TextOf(JsonElement text) =>
        text.ValueKind is JsonValueKind.String or JsonValueKind.Number
        && text.ToString() is { Length: <= LongestText } words && !Names.IsBlank(words)
            ? words
            : throw new FormatException(
                $"\"reword\" must be a text of 1 to {LongestText:N0} characters. \"hidden\": true leaves a label out.");

    private static Restyle RestyleOf(JsonElement style)
    {
        if (style.ValueKind != JsonValueKind.Object)
            throw new FormatException("\"style\" must be an object, such as {\"bold\": true}.");
        foreach (var name in style.EnumerateObject().Select(member => member.Name).Except(StyleMembers))
        {
            throw new FormatException(
                $"style: a correction cannot set \"{Spelling.Shorten(name)}\". {Spelling.Suggest(name, StyleMembers)}");
        }

        return new Restyle
        {
            Font = (string?)ValueOf(style, "font"),
            Bold = (bool?)ValueOf(style, "bold"),
            Italic = (bool?)ValueOf(style, "italic"),
            Uppercase = (bool?)ValueOf(style, "uppercase"),
            FontSize = (double?)ValueOf(style, "fontSize"),
            LetterSpacing = (double?)ValueOf(style, "letterSpacing"),
            Color = (string?)ValueOf(style, "color"),
            HaloColor = (string?)ValueOf(style, "haloColor"),
            HaloWidth = (double?)ValueOf(style, "haloWidth"),
        };
    }

    private static object? ValueOf(JsonElement style, string name)
    {
        try
        {
            var origin = new StyleOrigin("style").At(name);
            return Member(style, name) is { } value ? StyleKeys.Find(name)!.Value.Read(value, origin) : null;
        }
        catch (InputException error)
        {
            throw new FormatException(error.Message, error);
        }
    }
}
