using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// Finds what the user's relations name in vain. Every label keeps off a class that is misspelt, so that would
/// otherwise pass for obedience.
/// </summary>
internal static class EmptySelections
{
    /// <summary>The selections that the relations of some sheets name.</summary>
    public static List<string> NamedBy(IEnumerable<StyleSheet> sheets)
    {
        var values = sheets.SelectMany(sheet => sheet.Rules).SelectMany(rule => rule.Settings)
            .Select(setting => setting.Value);
        var relations = values.OfType<RelationList>().SelectMany(list => list.Items)
            .Where(relation => !relation.IsFallback);
        return [.. relations.Select(relation => relation.Others).Distinct()];
    }

    /// <summary>Notes which of the selections have a feature in one cell.</summary>
    public static async Task NoteAsync(MapWork work, int cell, CancellationToken cancellation)
    {
        if (work.Selections.Count == 0)
            return;

        var classes = work.Features.Classes.Select(census => census.Class);
        var sought = work.Selections.ToDictionary(others => others, Selection.Of);
        var covered = new OfClasses(
            features => sought.Values.Any(selection => selection.Covers(features, work.Styles.View)));
        var features = await work.Features.ReadAsync(cell, covered, cancellation);
        bool IsFound(Selection selection) => (selection.HasSea && Waters.IsRestSea(classes))
            || features.Any(feature => selection.Holds(feature, work.Styles.View));

        string[] found = [.. sought.Where(each => IsFound(each.Value)).Select(each => each.Key)];
        await work.Store.PutAsync(WorkNames.Selected(cell), found, cancellation);
    }

    public static async Task<List<string>> FindAsync(MapWork work, CancellationToken cancellation)
    {
        List<string> empty = [.. work.Selections];
        for (var cell = 0; empty.Count > 0 && cell < work.Features.Cells.Count; cell++)
            empty.RemoveAll((await work.Store.GetAsync<string[]>(WorkNames.Selected(cell), cancellation)).Contains);
        return empty;
    }
}
