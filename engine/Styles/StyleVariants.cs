using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Styles;

/// <summary>Styles that follow from another. Each is made once, since features that look alike must share one instance.</summary>
internal static class StyleVariants
{
    private const double ShieldSize = 0.85;
    private const double ShieldPadding = 3;

    private static readonly ConditionalWeakTable<LabelStyle, ConcurrentDictionary<(string, double), LabelStyle>> Made = [];

    public static LabelStyle WithRepeatedTexts(this LabelStyle style) =>
        Variant(style, "repeated", 0, () => style with { DuplicateDistance = 0 });

    public static LabelStyle InJapanese(this LabelStyle style) => Variant(style, "ja", 0, () => style with { Language = "ja" });

    public static LabelStyle KeepingBreaks(this LabelStyle style) =>
        style.KeepsBreaks ? style : Variant(style, "breaks", 0, () => style with { KeepsBreaks = true });

    /// <summary>It may shrink as far as it could before.</summary>
    public static LabelStyle GrownTo(this LabelStyle style, double size) =>
        Variant(style, "grown", size, () => style.AtSize(size) with { MinFontSize = style.LeastFontSize() });

    /// <summary>For a name that is set again where it stands: on one side of its line, and with nothing given up.</summary>
    public static LabelStyle WholeOn(this LabelStyle style, LineSide side) =>
        Variant(style, "whole", (int)side, () => style with { LineSides = [side], Fitting = [], Overrun = 0 });

    /// <summary>The style of a line's shield, or of the name on one of its sides.</summary>
    public static LabelStyle InRole(this LabelStyle style, Role role, bool isExtra) =>
        Variant(style, role.ToString(), isExtra ? 1 : 0, () =>
    {
        var own =
            style with { Role = role, IsExtra = isExtra, Contour = null, ShortText = [], Parts = [], MaxLabels = null };
        return role == Role.Shield ? AsShield(own) : own with { LineSides = [role == Role.Left ? LineSide.Left : LineSide.Right] };
    });

    private static LabelStyle AsShield(LabelStyle style) => style with
    {
        FontSize = Math.Max(1, Math.Round(2 * ShieldSize * style.FontSize) / 2),
        LineHeight = null,
        LetterSpacing = 0,
        Bold = true,
        Italic = false,
        Uppercase = false,
        Color = IsDark(style.ShieldColor) ? "#ffffff" : LabelStyle.Default.Color,
        HaloWidth = 0,
        KeepsBreaks = true,
        Orientation = Orientation.Level,
        LineSides = [LineSide.On],
        Fitting = [],
        Overrun = 0,
        Padding = Math.Max(style.Padding, ShieldPadding),
        DuplicateDistance = Math.Max(style.DuplicateDistance, Math.Min(style.Repeat, LabelStyle.Default.Repeat) / 2),
    };

    /// <summary>By luma, which weighs the channels as the eye does.</summary>
    private static bool IsDark(string color) =>
        Convert.FromHexString(color.AsSpan(1, 6)) is [var red, var green, var blue] && 0.3 * red + 0.59 * green + 0.11 * blue < 150;

    private static LabelStyle Variant(LabelStyle style, string sort, double value, Func<LabelStyle> make)
    {
        var variants = Made.GetValue(style, _ => new(concurrencyLevel: 1, capacity: 3));
        return variants.TryGetValue((sort, value), out var known) ? known : variants.GetOrAdd((sort, value), make());
    }
}
