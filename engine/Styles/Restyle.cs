namespace MapLabel.Engine.Styles;

/// <summary>The keys that a correction sets on one label. Those that are null follow the map's style.</summary>
internal sealed record Restyle
{
    public static Restyle None { get; } = new();

    public string? Font { get; init; }

    public bool? Bold { get; init; }

    public bool? Italic { get; init; }

    public bool? Uppercase { get; init; }

    public double? FontSize { get; init; }

    public double? LetterSpacing { get; init; }

    public string? Color { get; init; }

    public string? HaloColor { get; init; }

    public double? HaloWidth { get; init; }

    public LabelStyle ApplyTo(LabelStyle style) => style.AtSize(FontSize ?? style.FontSize) with
    {
        Font = Font ?? style.Font,
        Bold = Bold ?? style.Bold,
        Italic = Italic ?? style.Italic,
        Uppercase = Uppercase ?? style.Uppercase,
        LetterSpacing = LetterSpacing ?? style.LetterSpacing,
        Color = Color ?? style.Color,
        HaloColor = HaloColor ?? style.HaloColor,
        HaloWidth = HaloWidth ?? style.HaloWidth,
    };
}
