using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>
/// A map's features with the labels that a house gave them, and the guidelines that a style will lie over.
/// </summary>
/// <param name="Matches">Each has a box.</param>
internal sealed record FinishedMap(Scene Scene, IReadOnlyList<Match> Matches, ClassGuidelines Guidelines)
{
    public SceneStore Store { get; } = new(Scene);

    public string? Language { get; init; }

    /// <summary>The N of 1:N, if that is known.</summary>
    public double? Scale { get; init; }

    /// <summary>Whether the features without a matched label have no label at all.</summary>
    public bool IsWhole { get; init; } = true;

    /// <summary>Whether its labels were drawn by a program that leaves curved ones out of its file.</summary>
    public bool LacksCurvedLabels => Matches.Any(match => match.Label.Source == LabelSource.Qgis);

    public Objective Objective => Guidelines.Objective ?? Objective.Readable;

    public StyleResolver StylesWith(StyleSheet? style) =>
        new(Scene.Zoom, Guidelines.For, preferred: null, style) { Language = Language, Scale = Scale };

    /// <summary>Gives each label a box and, where it can, a size.</summary>
    public FinishedMap Completed(List<string> notes)
    {
        var styles = StylesWith(null);
        var styled = Matches.Select(match => match with { Styled = styles.Apply(match.Feature) });
        return this with { Matches = Lettering.Complete([.. styled], notes) };
    }
}
