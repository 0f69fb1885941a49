using MapLabel.Engine.Icons;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>The keys that adjust others, so that a later source is not undone by what an earlier one chose.</summary>
internal static class StyleSetters
{
    /// <summary>The px between a label and a symbol that has outgrown the label's distance.</summary>
    private const double SymbolClearance = 2;

    /// <summary>The px between a river's name and its repeat after a confluence.</summary>
    private const double RepeatClearance = 60;

    /// <summary>Short forms belong to the text that they were chosen for, and no label means no shield either.</summary>
    public static LabelStyle SetText(LabelStyle style, object? value)
    {
        if (value is MixedText mixed)
            return SetText(style, mixed.Templates) with { Parts = mixed.Parts };

        var templates = (string[])value!;
        style = style.Parts.Count == 0 ? style : style with { Parts = [] };
        var texted = style with { KeepsBreaks = templates.Any(template => template.Contains('\n')), ShortText = [] };
        return templates.Length > 0 ? texted : texted with { Shield = null, LeftText = null, RightText = null };
    }

    /// <summary>Sizes that were chosen for the earlier type keep their proportion to it. A size that is given does not grow.</summary>
    public static LabelStyle SetFontSize(LabelStyle style, double fontSize) => style.AtSize(fontSize) with { MaxFontSize = null };

    /// <summary>Raises the type, and what it may shrink to, to the style's floor.</summary>
    public static LabelStyle AboveFloor(LabelStyle style)
    {
        var floor = style.FontSizeFloor;
        if (style.LeastFontSize() >= floor)
            return style;
        var raised = style.FontSize < floor ? style.AtSize(floor) : style;
        return raised with { MinFontSize = floor };
    }

    public static LabelStyle SetMinFontSize(LabelStyle style, double? size) =>
        style with { MinFontSize = size > style.FontSize ? style.FontSize : size };

    /// <summary>A radius asks for a disc.</summary>
    public static LabelStyle SetSymbolRadius(LabelStyle style, double radius)
    {
        var distance = style.Distance < radius ? radius + SymbolClearance : style.Distance;
        return style with { SymbolRadius = radius, Distance = distance, Icon = null, IconBox = null };
    }

    /// <summary>Whoever asks to see the points without labels does not want them hidden by default.</summary>
    public static LabelStyle SetSymbolWithoutLabel(LabelStyle style, int choice)
    {
        var look = (SymbolWithoutLabel)choice;
        var mustStay = look == SymbolWithoutLabel.Full && style.SymbolYields == Yielding.Auto;
        return style with { SymbolWithoutLabel = look, SymbolYields = mustStay ? Yielding.False : style.SymbolYields };
    }

    public static LabelStyle SetSymbolYields(LabelStyle style, object? value) => value switch
    {
        false => style with { SymbolYields = Yielding.False },
        true => style with { SymbolYields = Yielding.True, SymbolCoverable = false },
        _ => style with { SymbolYields = Yielding.Auto, SymbolCoverable = false },
    };

    /// <summary>A coverable symbol stays drawn, even where a guideline hides those without a label.</summary>
    public static LabelStyle SetSymbolCoverable(LabelStyle style, bool isCoverable)
    {
        if (!isCoverable)
            return style with { SymbolCoverable = false };

        var isHidden = style.SymbolWithoutLabel == SymbolWithoutLabel.Hidden;
        var look = isHidden ? SymbolWithoutLabel.Faint : style.SymbolWithoutLabel;
        return style with { SymbolCoverable = true, SymbolYields = Yielding.False, SymbolWithoutLabel = look };
    }

    public static LabelStyle SetIcon(LabelStyle style, string? source, double size)
    {
        var discRadius = style.IconBox?.DiscRadius ?? style.SymbolRadius;
        if (source is null)
            return style with { Icon = null, IconBox = null, IconSize = size, SymbolRadius = discRadius };

        var icon = Icon.Of(source);
        var box = new IconBox(size * icon.Width, size * icon.Height, discRadius);
        return style with { Icon = source, IconBox = box, IconSize = size, SymbolRadius = Plane.Length(box.Width, box.Height) / 2 };
    }

    /// <summary>Each name then stands just below its confluence, however near the one before.</summary>
    public static LabelStyle SetRepeatAfter(LabelStyle style, object? others) => others is RawJson selection
        ? style with
        {
            RepeatAfter = selection.Text,
            Along = Station.Start,
            DuplicateDistance = Math.Min(style.DuplicateDistance, RepeatClearance),
        }
        : style with { RepeatAfter = null };

    /// <summary>Once a rule or a reader says where a label goes, the relations that were only a fallback end.</summary>
    public static LabelStyle WithoutFallbacks(LabelStyle style) => style.Relations.Count == 0
        ? style
        : style with { Relations = [.. style.Relations.Where(relation => !relation.IsFallback)] };

    public static LabelStyle AddReplacements(LabelStyle style, object? entries) =>
        style with { Replace = AbbreviationList.Merge(style.Replace, (Dictionary<string, string>)entries!) };

    public static LabelStyle AddAbbreviations(LabelStyle style, object? entries)
    {
        var added = (Dictionary<string, string>)entries!;
        return style with { Abbreviations = AbbreviationList.Merge(style.Abbreviations, added) };
    }
}
