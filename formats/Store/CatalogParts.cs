namespace MapLabel.Formats.Store;

/// <summary>The cells and skipped pages that one reader stored.</summary>
/// <param name="Edition">Tells them from another's, where a store is given one map twice.</param>
internal sealed record StoredPart(Guid Edition, int FirstCell, int FirstPage);

/// <summary>Joins the catalogs of a map's regions, which number their fields and classes alike.</summary>
internal static class CatalogParts
{
    /// <summary>Notes that begin alike for so long say the same of other features.</summary>
    private const int NoteOpening = 30;
    private const int MostNotesAlike = 2;

    /// <param name="part">It may leave its layers and classes out, if the whole has counted them already.</param>
    public static MapCatalog Plus(this MapCatalog whole, MapCatalog part) => whole with
    {
        Layers = part.Layers.Count == 0 ? whole.Layers : [.. whole.Layers.Zip(part.Layers, Plus)],
        Classes = part.Classes.Count == 0 ? whole.Classes : [.. whole.Classes.Zip(part.Classes, (a, b) => a.Plus(b))],
        Skipped = new SkippedAmount(
            whole.Skipped.Count + part.Skipped.Count,
            whole.Skipped.Pages + part.Skipped.Pages,
            whole.Skipped.Bytes + part.Skipped.Bytes),
        Notes = FewOfEach([.. whole.Notes, .. part.Notes]),
        Cells = [.. whole.Cells, .. part.Cells],
        BackdropCells = [.. whole.BackdropCells, .. part.BackdropCells.Select(cell => whole.Cells.Count + cell)],
        Bytes = whole.Bytes + part.Bytes,
        LineGroups = whole.LineGroups + part.LineGroups,
        Drawn = new DrawnAmount(
            whole.Drawn.Features + part.Drawn.Features,
            whole.Drawn.Vertices + part.Drawn.Vertices,
            whole.Drawn.Span + part.Drawn.Span,
            whole.Drawn.Cover + part.Drawn.Cover),
        Parts = [.. whole.Parts, .. part.Parts.Select(each => each with
        {
            FirstCell = whole.Cells.Count + each.FirstCell,
            FirstPage = whole.Skipped.Pages + each.FirstPage,
        })],
    };

    public static List<string> FewOfEach(IEnumerable<string> notes)
    {
        string OpeningOf(string note)
        {
            var afterFile = note.IndexOf(": ", StringComparison.Ordinal) is >= 0 and < NoteOpening and var colon ? colon : 0;
            return note[..Math.Min(note.Length, afterFile + NoteOpening)];
        }

        return [.. notes.Distinct().GroupBy(OpeningOf).SelectMany(alike => alike.Take(MostNotesAlike))];
    }

    private static LayerSummary Plus(LayerSummary a, LayerSummary b) => a with
    {
        Points = a.Points + b.Points,
        Lines = a.Lines + b.Lines,
        Areas = a.Areas + b.Areas,
        Skipped = a.Skipped + b.Skipped,
        Extent = (a.Extent, b.Extent) is ([var west, var south, var east, var north], [_, _, _, _] other)
            ? [Math.Min(west, other[0]), Math.Min(south, other[1]), Math.Max(east, other[2]), Math.Max(north, other[3])]
            : [.. a.Extent, .. b.Extent],
    };
}
