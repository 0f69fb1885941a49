using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Applies a file of pinned and hidden labels. It wins over the features' own pin fields, being the later word.</summary>
internal sealed class PinsFile(List<MapFeature> features, MapView view)
{
    public const int FormatVersion = 1;

    private const double RenamedReach = 40;

    private readonly FeatureFinder finder = new(features);
    private readonly List<string> unknown = [];
    private bool rowsHaveShifted;

    public static void Apply(InputFile file, List<MapFeature> features, MapView view, ReadContext context)
    {
        var pins = new PinsFile(features, view);
        StoredJson.Read(file, FormatVersion, context, root =>
        {
            CheckKeys(root, "formatVersion", "pins", "hidden");
            foreach (var list in (ReadOnlySpan<string>)["pins", "hidden"])
                StoredJson.ForEach(root, list, entry => pins.rowsHaveShifted |= pins.finder.HasMoved(FeatureKey.From(entry)));
            StoredJson.ForEach(root, "pins", pins.ReadPin);
            StoredJson.ForEach(root, "hidden", pins.ReadHidden);
        });
        if (pins.unknown.Count > 0)
            context.Notes.Add($"{file.Name}: these entries match no single feature, and were left out: {ReadContext.Some(pins.unknown)}.");
    }

    private static void CheckKeys(JsonElement entry, params string[] known)
    {
        foreach (var member in entry.EnumerateObject().Where(member => !known.Contains(member.Name)))
            throw new FormatException($"\"{ReadContext.Shorten(member.Name)}\" is not a known key. {Spelling.Suggest(member.Name, known)}");
    }

    private void ReadPin(JsonElement entry)
    {
        CheckKeys(entry, "layer", "feature_id", "text", "x", "y", "angle");
        if (StoredJson.Number(entry, "x") is not { } x || StoredJson.Number(entry, "y") is not { } y)
            throw new FormatException("a pin needs \"x\" and \"y\".");
        if (view.IsLonLat && (Math.Abs(x) > 360 || Math.Abs(y) > 90))
            throw new FormatException($"({x}, {y}) is not a longitude and a latitude, which this map's labels are in.");

        (x, y) = view.ToPixels(x, y);
        var pin = new Pin(x, y, StoredJson.Number(entry, "angle"));
        if (Find(entry, pin) is { } index)
            features[index] = features[index] with { Pin = pin };
    }

    private void ReadHidden(JsonElement entry)
    {
        CheckKeys(entry, "layer", "feature_id", "text", "x", "y");
        var spot = StoredJson.Number(entry, "x") is { } x && StoredJson.Number(entry, "y") is { } y
            ? view.ToPixels(x, y)
            : ((double X, double Y)?)null;
        if (Find(entry, spot is { } at ? new Pin(at.X, at.Y) : null) is { } index)
            features[index] = features[index] with { Hidden = true, Pin = null };
    }

    private int? Find(JsonElement entry, Pin? near)
    {
        var key = FeatureKey.From(entry);
        if (key.Id is null && key.Text is null)
            throw new FormatException("it needs a \"feature_id\".");

        var (sameId, sameText) = (finder.WithId(key).ToList(), finder.WithText(key).ToList());
        var found = sameId.Intersect(sameText).ToList() is { Count: > 0 } both && !(rowsHaveShifted && near is not null) ? both
            : sameText.Count > 0 ? sameText
            // No feature has the text: it was renamed, a template made the label, or it is gone and another feature has its row.
            : sameId.FindAll(index => key.Text is null || IsSameName(features[index], key.Text)
                || (!rowsHaveShifted && near is not null && finder.IsNear(index, near.X, near.Y, RenamedReach)));
        if (found.Count > 1 && near is not null)
            return found.MinBy(index => finder.Distance(index, near.X, near.Y));
        if (found.Count == 1)
            return found[0];
        unknown.Add(key.ToString());
        return null;
    }

    private static bool IsSameName(MapFeature feature, string text) =>
        !feature.IdIsNumber
            || feature.Fields.Values.Any(value => value is string { Length: > 1 } part && text.Contains(part, StringComparison.Ordinal));
}
