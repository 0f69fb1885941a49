using MapLabel.Advisors.Advice;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines;

/// <param name="Sheet">An index, since many classes share a sheet and must still share it when they have been stored.</param>
internal sealed record ClassSheet(FeatureClass Class, int Sheet);

/// <summary>What the guidelines say of each class of a map.</summary>
/// <param name="Calls">The questions for the language model, stored or not, which count against the job's budget.</param>
internal sealed record ClassGuidelines(IReadOnlyList<StyleSheet> Sheets, IReadOnlyList<ClassSheet> Classes, int Calls, StageOutcome Outcome)
{
    private Dictionary<FeatureClass, int>? sheetOf;

    /// <summary>
    /// The sentences of the user's sections that have no block of keys, with the rules made from them.
    /// </summary>
    public StyleSheet? Prose { get; init; }

    public Objective? Objective => Sheets.Select(sheet => sheet.Objective).FirstOrDefault(objective => objective is not null);

    public StyleSheet? For(FeatureClass features)
    {
        if (Classes.Count == 0)
            return null;
        sheetOf ??= Classes.ToDictionary(each => each.Class, each => each.Sheet);
        return sheetOf.TryGetValue(features, out var sheet) ? Sheets[sheet] : null;
    }
}
