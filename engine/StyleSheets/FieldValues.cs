using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>What a style takes from a feature's fields, beside its text.</summary>
internal static class FieldValues
{
    private const string AngleField = "pin_angle";

    /// <summary>Null if it is neither a number nor the text of one.</summary>
    public static double? NumberOf(object? value) => value switch
    {
        double number => number,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) => number,
        _ => null,
    };

    /// <summary>A contour's height is its field's, or else its text's. Without a text of its own, that is its label.</summary>
    /// <param name="hasTemplate">Whether the style has settled its text.</param>
    public static MapFeature AsContour(MapFeature line, bool hasTemplate)
    {
        var given = TextTemplate.Of(line.Style.Contour!).Fill(line.Fields);
        return line with
        {
            Values = line.Values with { Elevation = NumberOf(given) ?? NumberOf(line.Text) },
            Text = hasTemplate ? line.Text : line.Text ?? given,
        };
    }

    /// <summary>A styled feature with all the values that its label needs.</summary>
    public static MapFeature Evaluated(MapFeature feature)
    {
        var angle = AngleOf(feature);
        if (angle == 0 && feature.Style.ShortText.Count == 0)
            return feature;
        return feature with { Values = feature.Values with { Angle = angle, ShortTexts = ShortTextsOf(feature) } };
    }

    /// <summary>The line as its shield, or as the name of one side. Without a text if it has none in that role.</summary>
    /// <param name="isExtra">Whether the line has another label, which then stands for it in the report.</param>
    public static MapFeature InRole(MapFeature line, Role role, bool isExtra)
    {
        var template = role switch { Role.Shield => line.Style.Shield, Role.Left => line.Style.LeftText, _ => line.Style.RightText };
        var text = template is null ? null : TextTemplate.Of(template).Fill(line.Fields);
        if (role == Role.Shield && text is not null)
            text = RouteNumbers.Stacked(text);
        return line with
        {
            Key = isExtra ? ~line.Key - (ulong)role : line.Key,
            Text = text,
            Style = line.Style.InRole(role, isExtra),
            Pin = isExtra ? null : line.Pin,
            Values = FeatureValues.None,
        };
    }

    /// <summary>The key of the feature that a label is of, whatever its role.</summary>
    public static ulong SourceKeyOf(FeatureCard card) => card.Style.IsExtra ? ~(card.Key + (ulong)card.Style.Role) : card.Key;

    public static bool IsOnlyItsShield(MapFeature line) =>
        line is { Kind: FeatureKind.Line, Style.Shield: { } shield, Text: { } text } && text == TextTemplate.Of(shield).Fill(line.Fields);

    private static string[] ShortTextsOf(MapFeature feature) =>
    [
        .. feature.Style.ShortText
            .Select(template => TextTemplate.Of(template).Fill(feature.Fields))
            .Where(text => !Names.IsBlank(text))
            .Select(text => Names.AsSet(text!.Replace(Names.LineSeparator, '\n'), feature.Style)),
    ];

    /// <summary>The field holds for a feature that has no pin to go with it.</summary>
    private static double AngleOf(MapFeature feature) => feature.Kind == FeatureKind.Line
        ? 0
        : NumberOf(feature.Fields.GetValueOrDefault(AngleField)) ?? feature.Style.Angle;
}
