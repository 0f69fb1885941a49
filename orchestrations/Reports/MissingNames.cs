using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Orchestrations.Reports;

/// <summary>Tells which of the names that a reader looks for first have no label, and what would help.</summary>
/// <param name="topRanks">By layer, the least rank of those names.</param>
internal sealed class MissingNames(IReadOnlyList<TierCount> topRanks)
{
    private const int MostListed = 5;
    private const int MostNotes = 4;

    private readonly Dictionary<string, Rank> least = topRanks.ToDictionary(top => top.Layer, top => top.Tier);
    private readonly Dictionary<(string Layer, string Advice), Group> groups = [];

    public void Add(Omission omission)
    {
        var feature = omission.Feature;
        if (omission.Rank is not { } rank || !least.TryGetValue(feature.Layer, out var top) || top.IsAbove(rank))
            return;
        if (IsNamedOnLine(omission) || AdviceOn(omission) is not { } advice)
            return;

        if (!groups.TryGetValue((feature.Layer, advice), out var group))
            groups[(feature.Layer, advice)] = group = new Group();
        group.Add(rank, feature.Text!, feature.Kind == FeatureKind.Line);
    }

    /// <summary>The note with the highest name comes first.</summary>
    public IEnumerable<string> Notes() => groups
        .OrderByDescending(group => group.Value.Highest)
        .ThenBy(group => $"{group.Key}", StringComparer.Ordinal)
        .Take(MostNotes)
        .Select(group => $"{group.Key.Layer}: {group.Value.Describe()} {group.Key.Advice}");

    private static bool IsNamedOnLine(Omission omission) =>
        omission.Feature is { Kind: FeatureKind.Area } area
        && omission.BlockedBy.Any(other => other.Kind == FeatureKind.Line && other.Text == area.Text);

    /// <summary>
    /// Null if no reader would miss the name: it stands nearby, is a stub of a line, or was ruled out.
    /// </summary>
    private static string? AdviceOn(Omission omission) => omission.Reason switch
    {
        OmissionReason.Conflict or OmissionReason.SymbolYields =>
            "Names of like or higher rank take the room. A larger scale, smaller type or a higher priority would help.",
        OmissionReason.CoversSymbol or OmissionReason.Ambiguous
            when omission.Feature.Style is { SymbolYields: Yielding.False, SymbolCoverable: false } =>
            "Other points' symbols are in the way. A larger scale would help, or symbolYields or symbolCoverable "
            + "in the style of the lesser points.",
        OmissionReason.CoversSymbol or OmissionReason.Ambiguous =>
            "Other points' symbols are in the way. A larger scale or a higher priority would help.",
        OmissionReason.AreaTooSmall =>
            "The area is too small for its name. A larger scale, smaller type or a callout in fitting would help.",
        OmissionReason.LineTooCurved =>
            "The line is too crooked for its name. A larger scale, or a larger maxTurn or overrun, would help.",
        OmissionReason.OutsideFrame when omission.Feature.Kind == FeatureKind.Point =>
            "The frame would cut the name. A wider frame (--bbox) would help.",
        OmissionReason.KeepOut when omission.Feature.Kind == FeatureKind.Point =>
            "The page's margin or furniture, or a keep-out area, is in the way. A wider frame (--bbox) may help.",
        OmissionReason.Relation => "No free place keeps the relations in require. As prefer, they would cost no name.",
        OmissionReason.AlongStreet =>
            "The name would lie along a street. A pin, or offStreets set to false, would help.",
        _ => null,
    };

    /// <summary>
    /// Only the highest few names are held. The pieces of one line count once, as long as they are among them.
    /// </summary>
    private sealed class Group
    {
        private readonly List<(Rank Rank, string Text)> names = [];
        private bool hasMore;

        public Rank Highest => names[0].Rank;

        /// <param name="isLine">Another stretch of the same name may have a label.</param>
        public void Add(Rank rank, string text, bool isLine)
        {
            names.Add((rank, isLine ? $"a stretch of {text}" : text));
            names.Sort((a, b) => a.Rank == b.Rank ? string.CompareOrdinal(a.Text, b.Text) : b.Rank.CompareTo(a.Rank));
            HashSet<string> seen = [];
            names.RemoveAll(name => !seen.Add(name.Text));
            if (names.Count <= MostListed)
                return;

            names.RemoveAt(MostListed);
            hasMore = true;
        }

        public string Describe()
        {
            var listed = string.Join(", ", names.Select(name => Spelling.Shorten(name.Text)));
            return names.Count == 1
                ? $"a name of top rank has no label: {listed}."
                : $"names of top rank have no label: {listed}{(hasMore ? " and more" : "")}.";
        }
    }
}
