namespace MapLabel.Engine.Expressions;

/// <summary>An image of the sprite, or a name that the sprite lacks.</summary>
internal sealed record ImageName(string Name, bool IsAvailable)
{
    /// <summary>Null if the name is empty, which stands for no image.</summary>
    public static ImageName? Find(string name, ExpressionInput input) =>
        name.Length == 0 ? null : new(name, input.HasImage?.Invoke(name) ?? false);
}

/// <summary>A piece of text, or an image in the text. What is null is as in the layer.</summary>
internal sealed record TextSection(
    string Text, ImageName? Image, double? Scale, IReadOnlyList<string>? Fonts, Rgba? Color)
{
    /// <summary>Null, bottom, center or top.</summary>
    public string? VerticalAlign { get; init; }

    // Only our own styles have these.
    public bool? Bold { get; init; }

    public bool? Italic { get; init; }

    public bool? Uppercase { get; init; }
}

internal sealed record FormattedText(IReadOnlyList<TextSection> Sections)
{
    public static FormattedText Plain(string text) => new([new TextSection(text, null, null, null, null)]);

    /// <summary>The text of all its sections.</summary>
    public override string ToString() =>
        Sections is [var only] ? only.Text : string.Concat(Sections.Select(section => section.Text));
}
