namespace MapLabel.Engine.Styles;

/// <summary>How a part of a label differs from the label's own type. What is null is as the label has it.</summary>
/// <param name="Scale">Its size, as a share of the label's.</param>
/// <param name="Font">A family, and never a file.</param>
internal sealed record PartType(
    double Scale = 1, string? Font = null, bool? Bold = null, bool? Italic = null, bool? Uppercase = null,
    string? Color = null)
{
    /// <summary>The label's own type, which is part 0.</summary>
    public static PartType Own { get; } = new();

    /// <summary>A style's parts count from 1.</summary>
    public static PartType Of(LabelStyle style, int part) => part == 0 ? Own : style.Parts[part - 1];

    /// <summary>The style of a label that is all in this type, but for its size.</summary>
    public LabelStyle Over(LabelStyle style) => style with
    {
        Font = Font ?? style.Font,
        Bold = Bold ?? style.Bold,
        Italic = Italic ?? style.Italic,
        Uppercase = Uppercase ?? style.Uppercase,
        Color = Color ?? style.Color,
        Parts = [],
    };

    /// <summary>The least and the greatest scale that a style's text can have.</summary>
    public static (double Least, double Most) ScalesOf(LabelStyle style)
    {
        var (least, most) = (1.0, 1.0);
        for (var i = 0; i < style.Parts.Count; i++)
            (least, most) = (Math.Min(least, style.Parts[i].Scale), Math.Max(most, style.Parts[i].Scale));
        return (least, most);
    }
}
