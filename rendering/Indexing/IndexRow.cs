using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Rendering.Indexing;

/// <summary>A name, and the square in which the middle of one of its labels stands.</summary>
/// <param name="Page">Of the PDF, from 1.</param>
internal sealed record IndexRow(string Text, int Page, int Column, int Row)
{
    /// <summary>Whether it names a street, a river or another line.</summary>
    public bool IsLine { get; init; }

    /// <summary>The one that its style gives.</summary>
    public string? Language { get; init; }

    public static IndexRow Of(Label label, string name, int page, IndexGrid grid)
    {
        var (feature, placement) = (label.Feature, label.Placement);
        var text = Names.AsSet(name, LabelStyle.Default);
        return new IndexRow(text, page, grid.ColumnAt(placement.X), grid.RowAt(placement.Y))
        {
            IsLine = feature.Kind == FeatureKind.Line,
            Language = feature.Style.Language,
        };
    }

    public string Square() => IndexGrid.LetterOf(Column) + IndexGrid.NumberOf(Row);
}
