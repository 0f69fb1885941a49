using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Candidates;

/// <summary>One way to set a name: its lines, its size, and the fitting that this took.</summary>
/// <param name="Lines">With the marks of their parts, if they are in mixed type.</param>
internal sealed record TextForm(
    IReadOnlyList<string> Lines, double FontSize, double LetterSpacing, double Width, double Height, Fitting Fitting)
{
    public bool Uses(Fitting steps) => (Fitting & steps) != 0;
}
