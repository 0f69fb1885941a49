using System.Text.RegularExpressions;
using MapLabel.Engine.Expressions;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>
/// Reads how a drawing sets a text from GDAL's style string, such as <c>LABEL(p:1,s:2.5g,c:#ff0000)</c>.
/// </summary>
internal sealed partial class DrawingStyle(string style)
{
    private readonly ILookup<string, string> values =
        Member().Matches(style).ToLookup(match => match.Groups[1].Value, match => match.Groups[2].Value.Trim('"'));

    public double? Angle => FieldValue.Parse(values["a"].FirstOrDefault() ?? "");

    /// <summary>What the label's own fields say wins.</summary>
    public FinishedLabel Under(FinishedLabel label)
    {
        var anchor = (int)(FieldValue.Parse(values["p"].FirstOrDefault() ?? "") ?? 1);
        var height = values["s"].FirstOrDefault() is [.. var number, 'g'] ? FieldValue.Parse(number) : null;
        return label with
        {
            Anchor = TextAnchor.All.ElementAtOrDefault(anchor - 1),
            CapHeight = label.CapHeight ?? height,
            Color = label.Color ?? CssColor.Parse(values["c"].FirstOrDefault() ?? "")?.ToHex(),
            Bold = label.Bold ?? values["bo"].Contains("1"),
            Italic = label.Italic ?? values["it"].Contains("1"),
        };
    }

    [GeneratedRegex("""[(,](\w+):("(?:[^"\\]|\\.)*"|[^,)]*)""")]
    private static partial Regex Member();
}
