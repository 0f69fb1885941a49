using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>The names in a map's <see cref="IWorkStore"/>.</summary>
internal static class WorkNames
{
    public const string Plan = "plan";

    /// <summary>A <see cref="SlotSummary"/>.</summary>
    public static string Summary(int source) => $"summaries/{source}";

    /// <summary>A shelf of <see cref="OwnedSlot"/>, by tile.</summary>
    public static string Slots(int source) => $"slots/{source}";

    /// <summary>A shelf of <see cref="Omission"/>, by a hash of the feature's id.</summary>
    public static string Refusals(int source) => $"refusals/{source}";

    /// <summary>A shelf of named lines, by their group.</summary>
    public static string Lines(int cell) => $"lines/{cell}";

    /// <summary>An <see cref="UnnamedFeatures"/>.</summary>
    public static string Unnamed(int cell) => $"unnamed/{cell}";

    /// <summary>A shelf of <see cref="SolvedSlot"/>, by the block that can see them. A block sees all of its own.</summary>
    public static string Solved(int block) => $"solved/{block}";

    /// <summary>The answers that were replaced when the block's borders were stitched.</summary>
    public static string Changes(int block) => $"changes/{block}";

    /// <summary>A <see cref="Results.SentenceTally"/> of the cell's features.</summary>
    public static string Reach(int cell) => $"reach/{cell}";

    /// <summary>The same of the block's labels.</summary>
    public static string Obedience(int block) => $"obedience/{block}";

    /// <summary>Those of the user's selections that have a feature in the cell.</summary>
    public static string Selected(int cell) => $"selected/{cell}";

    /// <summary>The numbers of the corrections that the block's labels carry out.</summary>
    public static string Corrected(int block) => $"corrected/{block}";

    /// <summary>A <see cref="PartAccount"/> of the features on a page that got no slot there.</summary>
    public static string PageRefusals(int page) => $"page-refusals/{page}";

    /// <summary>A <see cref="Series.PageLedger"/>.</summary>
    public static string Ledger(int page) => $"ledgers/{page}";

    public static string Labels(int block) => $"labels/{block}";

    /// <summary>A <see cref="PartAccount"/>.</summary>
    public static string Account(int block) => $"accounts/{block}";
}
