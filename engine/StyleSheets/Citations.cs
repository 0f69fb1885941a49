using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>Keeps track of which sentence each of a style's keys is owed to.</summary>
internal static class Citations
{
    /// <param name="sentences">Those that the rule cites which has just set the key.</param>
    public static IReadOnlyList<Citation> After(IReadOnlyList<Citation> before, StyleKey key, uint[] sentences)
    {
        Citation Updated(Citation citation)
        {
            if (sentences.Contains(citation.Sentence))
                return citation with { Keys = [.. citation.Keys.Union([key.Name])] };
            return key.Accumulates ? citation : citation with { Keys = [.. citation.Keys.Except([key.Name])] };
        }

        var newcomers = sentences.Except(before.Select(citation => citation.Sentence));
        return [.. before.Select(Updated), .. newcomers.Select(sentence => new Citation(sentence, [key.Name]))];
    }

    /// <summary>Whether the user's own rules say where the label goes.</summary>
    public static bool SettleThePlace(LabelStyle style) =>
        style.Relations.Any(relation => !relation.IsFallback)
        || style.Citations.Any(citation => citation.Keys.Any(name => StyleKeys.Find(name)!.PlacesLabel));
}
