using System.Text.Json;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// The value of <c>text</c> where <c>format</c> gave a label several types. It holds the types alone, so features
/// whose parts look alike share a style. The words stay with the feature.
/// </summary>
/// <param name="Templates">What the key would be set to without them.</param>
internal sealed record MixedText(string[] Templates, PartType[] Parts)
{
    private const string Format = "format";
    private const string FontOption = "text-font";

    /// <summary>A scale that comes from the data is rounded to one in so many.</summary>
    private const int ScaleSteps = 20;

    private static readonly Computation Scale =
        Computation.Number(new NumberRange(PartOptions.LeastScale, PartOptions.MostScale), ScaleSteps);

    private static readonly string[] BoldWords = ["bold", "semibold"];
    private static readonly string[] ItalicWords = ["italic", "oblique"];
    private static readonly string[] CutWords = [.. BoldWords, .. ItalicWords, "regular"];

    /// <summary>Reads a label's text, which only <c>format</c> makes more than a string.</summary>
    public static StyleExpression Read(JsonElement json, StyleOrigin at)
    {
        try
        {
            return StyleExpression.ReadValue(json, ValueKind.Text, at);
        }
        catch (InputException) when (Within(json).Any(IsFormat))
        {
            RefuseFontFiles(json, at);
            return StyleExpression.ReadValue(json, ValueKind.MixedType, at);
        }
    }

    /// <summary>Keeps a feature's text in its fields, and returns what the key is set to.</summary>
    /// <param name="templates">The one template that reads the text from there.</param>
    /// <param name="written">The values that stand in the expression itself.</param>
    public static object Settle(
        FormattedText text, string[] templates, IReadOnlySet<object> written, ComputedFields fields)
    {
        List<PartType> types = [PartType.Own];
        List<TextPiece> pieces = [];
        foreach (var section in text.Sections.Where(section => section.Text.Length > 0))
        {
            var type = TypeOf(section, written);
            if (!types.Contains(type))
                types.Add(type);
            pieces.Add(new TextPiece(section.Text, types.IndexOf(type)));
        }

        // A part that a feature lacks leaves its separator behind.
        fields.Set(templates[0], text.ToString().Trim());
        fields.MarkedText = types.Count > 1 ? PartMarks.Join(pieces) : null;
        return types.Count > 1 ? new MixedText(templates, [.. types.Skip(1)]) : templates;
    }

    public bool Equals(MixedText? other) =>
        other is not null && Templates.SequenceEqual(other.Templates) && Parts.SequenceEqual(other.Parts);

    public override int GetHashCode() => Parts.Aggregate(0, HashCode.Combine);

    private static PartType TypeOf(TextSection section, IReadOnlySet<object> written)
    {
        var font = section.Fonts is [var first, ..] ? Computation.Font.Settle(first, written) as string : null;
        var named = font is null ? PartType.Own : Named(font);
        return named with
        {
            Scale = Scale.Settle(section.Scale, written) as double? ?? 1,
            Bold = section.Bold ?? named.Bold,
            Italic = section.Italic ?? named.Italic,
            Uppercase = section.Uppercase,
            Color = Computation.Colour.Settle(section.Color, written) as string,
        };
    }

    /// <summary>A name such as "Noto Sans Italic" settles both weight and slant. A bare family leaves them.</summary>
    private static PartType Named(string font)
    {
        var words = font.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var cut = words.Skip(1).Select(word => word.ToLowerInvariant()).Reverse().TakeWhile(CutWords.Contains).ToList();
        if (cut.Count == 0)
            return new PartType(Font: font);
        return new PartType(
            Font: string.Join(' ', words[..^cut.Count]),
            Bold: cut.Exists(BoldWords.Contains),
            Italic: cut.Exists(ItalicWords.Contains));
    }

    private static void RefuseFontFiles(JsonElement json, StyleOrigin at)
    {
        var file = Within(json)
            .Where(item => item.ValueKind == JsonValueKind.Object && item.TryGetProperty(FontOption, out _))
            .SelectMany(options => Within(options.GetProperty(FontOption)))
            .Where(item => item.ValueKind == JsonValueKind.String)
            .Select(item => item.GetString()!)
            .FirstOrDefault(text => Computation.Font.FileEndings.Any(
                ending => text.TrimEnd().EndsWith(ending, StringComparison.OrdinalIgnoreCase)));
        if (file is not null)
            throw at.Error($"{FontOption} takes a family, and cannot name a file, as '{Spelling.Shorten(file)}' does.");
    }

    private static bool IsFormat(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array && json.GetArrayLength() > 0
        && json[0].ValueKind == JsonValueKind.String && json[0].ValueEquals(Format);

    /// <summary>A value, and all that it holds.</summary>
    private static IEnumerable<JsonElement> Within(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Within).Prepend(json),
        JsonValueKind.Object => json.EnumerateObject().SelectMany(member => Within(member.Value)).Prepend(json),
        _ => [json],
    };
}
