using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>A file of pinned and hidden labels. It wins over the features' own pin fields, being the later word.</summary>
internal sealed class PinsFile
{
    public const int FormatVersion = 1;

    /// <summary>Marks a place in the units of <c>--projection</c>, which the viewer cannot turn into degrees.</summary>
    private const string Projected = "projected";

    /// <summary>A feature that was renamed is still known by its id, if it lies within this many px of its pin.</summary>
    private const double RenamedReach = 40;

    private readonly string name;
    private readonly MapView view;
    private readonly ReadContext context;
    private readonly List<Entry> entries = [];

    public PinsFile(InputFile file, MapView view, ReadContext context)
    {
        name = file.Name;
        this.view = view;
        this.context = context;
        StoredJson.Read(file, FormatVersion, context, root =>
        {
            CheckKeys(root, "formatVersion", "pins", "hidden");
            StoredJson.ForEach(root, "pins", ReadPin);
            StoredJson.ForEach(root, "hidden", ReadHidden);
        });
    }

    public IEnumerable<FeatureKey> Keys => entries.Select(entry => entry.Key);

    public void Apply(FeatureFinder finder)
    {
        var features = finder.Features;
        var rowsHaveShifted = Keys.Any(finder.HasMoved);
        List<string> unknown = [];
        foreach (var entry in entries)
        {
            if (Find(entry, finder, rowsHaveShifted) is not { } index)
                unknown.Add(entry.Key.ToString());
            else if (entry.Hides)
                features[index] = features[index] with { Hidden = true, Pin = null };
            else
                features[index] = features[index] with { Pin = entry.Spot };
        }

        if (unknown.Count > 0)
            context.Notes.Add($"{name}: these entries match no single feature, and were left out: {ReadContext.Some(unknown)}.");
    }

    private static void CheckKeys(JsonElement entry, params string[] known)
    {
        foreach (var member in entry.EnumerateObject().Where(member => !known.Contains(member.Name)))
            throw new FormatException($"\"{ReadContext.Shorten(member.Name)}\" is not a known key. {Spelling.Suggest(member.Name, known)}");
    }

    private static bool IsProjected(JsonElement entry) =>
        entry.TryGetProperty(Projected, out var flag) && flag.ValueKind == JsonValueKind.True;

    private static FeatureKey KeyOf(JsonElement entry) => FeatureKey.From(entry) is var key && (key.Id ?? key.Text) is not null
        ? key
        : throw new FormatException("it needs a \"feature_id\".");

    private static int? Find(Entry entry, FeatureFinder finder, bool rowsHaveShifted)
    {
        var found = Candidates(entry, finder, rowsHaveShifted);
        if (found.Count > 1 && entry.Spot is { } near)
            return found.MinBy(index => finder.Distance(index, near.X, near.Y));
        return found.Count == 1 ? found[0] : null;
    }

    private static List<int> Candidates(Entry entry, FeatureFinder finder, bool rowsHaveShifted)
    {
        var (key, near, _) = entry;
        var sameId = finder.WithId(key).ToList();
        var sameText = finder.WithText(key).ToList();
        var both = sameId.Intersect(sameText).ToList();
        if (both.Count > 0 && !(rowsHaveShifted && near is not null))
            return both;
        if (sameText.Count > 0)
            return sameText;

        // No feature has the text: it was renamed, a template made the label, or it is gone and another feature has its row.
        bool StandsAtPin(int index) => !rowsHaveShifted && near is not null && finder.IsNear(index, near.X, near.Y, RenamedReach);
        return sameId.FindAll(index => key.Text is null || IsSameName(finder.Features[index], key.Text) || StandsAtPin(index));
    }

    private static bool IsSameName(MapFeature feature, string text) =>
        !feature.IdIsNumber ||
        feature.Fields.Values.Any(value => value is string { Length: > 1 } part && text.Contains(part, StringComparison.Ordinal));

    private void ReadPin(JsonElement entry)
    {
        CheckKeys(entry, "layer", "feature_id", "text", "x", "y", "angle", Projected);
        if (StoredJson.Number(entry, "x") is not { } x || StoredJson.Number(entry, "y") is not { } y)
            throw new FormatException("a pin needs \"x\" and \"y\".");
        if (view.IsLonLat && !IsProjected(entry) && (Math.Abs(x) > 360 || Math.Abs(y) > 90))
            throw new FormatException($"({x}, {y}) is not a longitude and a latitude, which this map's labels are in.");

        var pin = InPixels(x, y, entry) with { Angle = StoredJson.Number(entry, "angle") };
        entries.Add(new Entry(KeyOf(entry), pin, Hides: false));
    }

    private void ReadHidden(JsonElement entry)
    {
        CheckKeys(entry, "layer", "feature_id", "text", "x", "y", Projected);
        var spot = StoredJson.Number(entry, "x") is { } x && StoredJson.Number(entry, "y") is { } y ? InPixels(x, y, entry) : null;
        entries.Add(new Entry(KeyOf(entry), spot, Hides: true));
    }

    private Pin InPixels(double x, double y, JsonElement entry)
    {
        if (IsProjected(entry) && view.Projection is null)
            throw new FormatException("its place is in the projection of the map that it was saved from. Give that --projection again.");
        var (across, up) = (IsProjected(entry) ? view with { IsLonLat = false } : view).ToPixels(x, y);
        return new Pin(across, up);
    }

    private sealed record Entry(FeatureKey Key, Pin? Spot, bool Hides);
}
