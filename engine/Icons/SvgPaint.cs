using System.Collections.Immutable;
using System.Drawing;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MapLabel.Engine.Icons;

/// <summary>The presentation properties that hold for an element: its own, those of its classes, and those that it inherits.</summary>
internal sealed partial class SvgPaint(ILookup<string, string> classes, ImmutableDictionary<string, string> values, double opacity)
{
    private const string Parameter = "param(";

    public string? this[string property] => Resolved(property, values.GetValueOrDefault(property));

    public static SvgPaint Of(XElement root)
    {
        var sheets = string.Concat(root.Descendants().Where(element => element.Name.LocalName == "style").Select(sheet => sheet.Value));
        var rules = CssRule().Matches(sheets)
            .SelectMany(
            rule => rule.Groups[1].Value.Split(',').Select(selector => (Selector: selector.Trim(), Body: rule.Groups[2].Value)));
        return new SvgPaint(rules.ToLookup(rule => rule.Selector, rule => rule.Body), [], opacity: 1);
    }

    public SvgPaint Within(XElement element)
    {
        var own = element.Attributes().Select(attribute => KeyValuePair.Create(attribute.Name.LocalName, attribute.Value.Trim()));
        var rules = ((string?)element.Attribute("class") ?? "").Split(' ').SelectMany(name => classes[$".{name}"]);
        var declared = rules.Append((string?)element.Attribute("style") ?? "")
            .SelectMany(body => body.Split(';'))
            .Select(declaration => declaration.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(pair => pair.Length == 2)
            .Select(pair => KeyValuePair.Create(pair[0], pair[1]));
        var all = values.Remove("opacity").SetItems(own).SetItems(declared);
        var ownOpacity = Resolved("opacity", all.GetValueOrDefault("opacity")) ?? "1";
        return new SvgPaint(classes, all, opacity * SvgShapes.LengthOf(ownOpacity));
    }

    /// <summary>Whether the file lets a style replace the colour, as QGIS's symbols do.</summary>
    public bool TakesFill(string property) =>
        values.GetValueOrDefault(property)?.StartsWith($"{Parameter}fill)", StringComparison.Ordinal) == true;

    /// <summary>Null leaves the colour to the style.</summary>
    /// <param name="property">fill or stroke.</param>
    public string? ColorOf(string property)
    {
        if (this[property]?.ToLowerInvariant() is not { } given || given == "currentcolor")
            return null;

        var color = Parse(given) ?? throw new FormatException($"its {property} '{given}' is not a plain colour");
        var alpha = (int)Math.Round(color.A * Math.Clamp(opacity * SvgShapes.LengthOf(this[$"{property}-opacity"] ?? "1"), 0, 1));
        return $"#{color.R:x2}{color.G:x2}{color.B:x2}{alpha:x2}";
    }

    /// <summary>A parameter, such as <c>param(outline-width) 1</c>, stands for the default that follows it.</summary>
    private static string? Resolved(string property, string? value)
    {
        if (value is null || !value.StartsWith(Parameter, StringComparison.Ordinal))
            return value;
        if (value.Split(')', 2, StringSplitOptions.TrimEntries) is [_, { Length: > 0 } given])
            return given;
        return property is "fill" or "stroke" ? "currentColor" : null;
    }

    private static Color? Parse(string text)
    {
        if (text is ['#', .. var digits] && digits.Length is 3 or 6 && digits.All(char.IsAsciiHexDigit))
        {
            var bytes = Convert.FromHexString(digits.Length == 6 ? digits : string.Concat(digits.Select(digit => $"{digit}{digit}")));
            return Color.FromArgb(bytes[0], bytes[1], bytes[2]);
        }

        if (text is ['r', 'g', 'b', '(', .. var list, ')'] && SvgNumbers.AllIn(list) is [var red, var green, var blue])
            return Color.FromArgb(byte.CreateSaturating(red), byte.CreateSaturating(green), byte.CreateSaturating(blue));
        var named = Color.FromName(text.Replace("grey", "gray", StringComparison.Ordinal));
        return named.IsKnownColor ? named : null;
    }

    [GeneratedRegex(@"([^{}]+)\{([^{}]*)\}", RegexOptions.NonBacktracking)]
    private static partial Regex CssRule();
}
