namespace MapLabel.Engine.Styles;

/// <summary>One glyph cluster of curved text, in px and degrees from the label's own centre and angle.</summary>
internal sealed record Bend(double Along, double Up, double Degrees);

/// <summary>How one label is lettered, wherever it stands.</summary>
/// <param name="Lines">Empty if it is the name on one line.</param>
internal sealed record TypeSetting(IReadOnlyList<string> Lines, double FontSize, double LetterSpacing, Fitting Fitting)
{
    public TextAlign Align { get; init; }

    public bool HasLeader { get; init; }

    /// <summary>Empty for straight text.</summary>
    public IReadOnlyList<Bend> Curve { get; init; } = [];
}
