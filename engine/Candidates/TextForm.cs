using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Candidates;

/// <summary>One way to set a name: its lines, its size, and the fitting that this took.</summary>
internal sealed record TextForm(
    IReadOnlyList<string> Lines, double FontSize, double LetterSpacing, double Width, double Height, Fitting Fitting)
{
    /// <summary>The steps that no label takes for the sake of lower priorities.</summary>
    public const Fitting Concessions = Fitting.Abbreviate | Fitting.Shrink | Fitting.Outside | Fitting.Callout | Fitting.Key;

    public bool Uses(Fitting steps) => (Fitting & steps) != 0;
}
