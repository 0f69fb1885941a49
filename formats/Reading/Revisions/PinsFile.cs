using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>
/// A file of corrections, and of pins that speak for whole features. It wins over the features' own pin fields, being
/// the later word.
/// </summary>
internal sealed class PinsFile
{
    public const int FormatVersion = 2;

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
            StoredJson.CheckKeys(root, "formatVersion", "corrections", "pins", "hidden");
            StoredJson.ForEach(root, "corrections", entry => Corrections.Add(GivenCorrection.Read(entry, Corrections.Count, view)));
            StoredJson.ForEach(root, "pins", ReadPin);
            StoredJson.ForEach(root, "hidden", ReadHidden);
        });
    }

    public List<GivenCorrection> Corrections { get; } = [];

    /// <summary>Of the entries for whole features.</summary>
    public IEnumerable<FeatureKey> Keys => entries.Select(entry => entry.Key);

    public void Apply(FeatureFinder finder, EarlierLabels? earlier)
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
                features[index] = features[index] with { Pin = Lettered(entry.Spot!, features[index], earlier) };
        }

        if (unknown.Count > 0)
            context.Notes.Add($"{name}: these entries match no single feature, and were left out: {ReadContext.Some(unknown)}.");
    }

    /// <summary>A pinned label keeps the lettering that it had in the earlier result, or else finds it again.</summary>
    private static Pin Lettered(Pin pin, MapFeature feature, EarlierLabels? earlier)
    {
        var label = earlier?.LabelOf(feature, Role.Name, new Spot(pin.X, pin.Y));
        if (label is not { Setting: { } setting })
            return pin with { SeeksSetting = true };
        if (feature.Kind != FeatureKind.Line || pin.Angle is not null)
            return pin with { Setting = setting };

        // Without an angle a name runs along its line, which bends otherwise at another place.
        var isNear = Plane.Length(label.Centre.X - pin.X, label.Centre.Y - pin.Y) < RenamedReach;
        return isNear ? pin with { Setting = setting, Angle = label.Angle } : pin with { SeeksSetting = true };
    }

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
        !FeatureFinder.HasRowNumber(feature) ||
        feature.Fields.Values.Any(value => value is string { Length: > 1 } part && text.Contains(part, StringComparison.Ordinal));

    private void ReadPin(JsonElement entry)
    {
        StoredJson.CheckKeys(entry, "layer", "feature_id", "text", "x", "y", "angle", PlaceReader.Projected);
        var centre = new PlaceReader(entry, view).CentreIn(entry) ?? throw new FormatException("a pin needs \"x\" and \"y\".");
        entries.Add(new Entry(KeyOf(entry), new Pin(centre.X, centre.Y, StoredJson.Number(entry, "angle")), Hides: false));
    }

    private void ReadHidden(JsonElement entry)
    {
        StoredJson.CheckKeys(entry, "layer", "feature_id", "text", "x", "y", PlaceReader.Projected);
        var spot = StoredJson.Number(entry, "x") is { } x && StoredJson.Number(entry, "y") is { } y
            ? new PlaceReader(entry, view).InPixels(x, y)
            : null;
        entries.Add(new Entry(KeyOf(entry), spot is null ? null : new Pin(spot.X, spot.Y), Hides: true));
    }

    private sealed record Entry(FeatureKey Key, Pin? Spot, bool Hides);
}
