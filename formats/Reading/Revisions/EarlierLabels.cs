using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Gives each feature the labels that it had in an earlier result, so that the engine can leave them where they were.</summary>
internal sealed class EarlierLabels
{
    private const int NewestVersion = 1;

    // No label stands farther than this from its feature, in px, so a namesake beyond it is another feature.
    private const double Reach = 300;

    private readonly string file;
    private readonly Dictionary<FeatureKey, List<EarlierLabel>> labelled = [];
    private readonly List<FeatureKey> omitted = [];

    public EarlierLabels(PreviousResult previous, ReadContext context)
    {
        file = previous.Labels.Name;
        StoredJson.Read(previous.Labels, NewestVersion, context, root =>
        {
            if (!root.TryGetProperty("features", out _))
                throw new FormatException("--previous needs an earlier run's labels.geojson, or its folder.");
            StoredJson.ForEach(root, "features", ReadLabel);
        });
        if (previous.Report is null)
            return;
        StoredJson.Read(previous.Report, NewestVersion, context, root =>
        {
            StoredJson.ForEach(root, "omissions", entry => omitted.Add(FeatureKey.From(entry)));
            View = root.TryGetProperty("view", out var view) && view.ValueKind == JsonValueKind.Object ? ReadView(view) : null;
        });
    }

    public MapView? View { get; private set; }

    public IEnumerable<FeatureKey> Keys => labelled.Keys.Concat(omitted);

    public void Apply(FeatureFinder finder, MapView view, ReadContext context)
    {
        var features = finder.Features;
        var omittedIds = omitted.Select(key => key.Id).ToHashSet();
        var pending = labelled.Select(pair => (pair.Key, Labels: pair.Value.ConvertAll(label => InPixels(label, view)))).ToList();

        // Ids that are row numbers shift after an edit, and may then fall on a namesake. A deleted namesake's id is simply gone.
        var shifted = pending.Exists(entry => finder.HasMoved(entry.Key) && finder.WithId(entry.Key).Any());
        if (!shifted)
            Match(key => finder.WithId(key).Where(index => features[index].Text == key.Text));
        Match(key => finder.WithText(key).Where(index => shifted || !omittedIds.Contains(features[index].Id)));
        // A template, or a new name, leaves only the id, and a row number only counts while the rows seem to stand.
        if (!shifted)
            Match(finder.WithId);
        // What is left of a template's text is the name within it, such as the first of two lines.
        Match(finder.WithinText);

        foreach (var key in omitted)
        {
            var free = (shifted ? finder.WithText(key) : finder.WithId(key)).Where(index => features[index].Earlier is null);
            if (free.FirstOrDefault(-1) is >= 0 and var index)
                features[index] = features[index] with { Earlier = [] };
        }
        if (pending.Count > 0)
            context.Notes.Add($"{file}: {pending.Count:N0} of its {labelled.Count:N0} labelled features are no longer on the map.");

        IEnumerable<int> Nearby(IEnumerable<int> candidates, List<EarlierLabel> labels) =>
            candidates.Where(index => features[index].Earlier is null && finder.IsNear(index, labels[0].X, labels[0].Y, Reach));

        // The closest pairs are settled first, so that no feature takes the label of a namesake beside it.
        void Match(Func<FeatureKey, IEnumerable<int>> candidates)
        {
            context.Cancel.ThrowIfCancellationRequested();
            var pairs = pending.SelectMany(entry => Nearby(candidates(entry.Key), entry.Labels)
                .Select(index => (Entry: entry, Index: index, Distance: finder.Distance(index, entry.Labels[0].X, entry.Labels[0].Y))));
            var settled = new HashSet<FeatureKey>();
            foreach (var (entry, index, _) in pairs.OrderBy(pair => pair.Distance).ToList())
            {
                if (features[index].Earlier is null && settled.Add(entry.Key))
                    features[index] = features[index] with { Earlier = entry.Labels };
            }
            pending.RemoveAll(entry => settled.Contains(entry.Key));
        }
    }

    private static EarlierLabel InPixels(EarlierLabel label, MapView view)
    {
        var (x, y) = view.ToPixels(label.X, label.Y);
        return label with { X = x, Y = y };
    }

    public static MapView? ReadView(JsonElement view)
    {
        var read = new MapView
        {
            Crs = view.TryGetProperty("crs", out var crs) ? crs.GetString() : null,
            IsLonLat = view.TryGetProperty("isLonLat", out var isLonLat) && isLonLat.ValueKind == JsonValueKind.True,
            Projection = view.TryGetProperty("projection", out var projection) ? projection.GetString() : null,
            OriginX = StoredJson.Number(view, "originX") ?? 0,
            OriginY = StoredJson.Number(view, "originY") ?? 0,
            UnitsPerPixel = StoredJson.Number(view, "unitsPerPixel") ?? 0,
            Width = StoredJson.Number(view, "width") ?? 0,
            Height = StoredJson.Number(view, "height") ?? 0,
            Zoom = StoredJson.Number(view, "zoom"),
            Scale = StoredJson.Number(view, "scale"),
        };
        return read is { UnitsPerPixel: > 1e-10, Width: >= 1, Height: >= 1 } ? read : null;
    }

    private void ReadLabel(JsonElement feature)
    {
        if (!feature.TryGetProperty("properties", out var label) || label.ValueKind != JsonValueKind.Object
            || FeatureKey.From(label) is not { Id: not null } key
            || StoredJson.Number(label, "x") is not { } x || StoredJson.Number(label, "y") is not { } y)
        {
            throw new FormatException("it has no feature_id, x and y. --previous needs an earlier run's labels.geojson, or its folder.");
        }

        var fitting = Fitting.None;
        foreach (var name in Items(label, "fitting"))
            fitting |= Enum.TryParse<Fitting>(name.ToString(), ignoreCase: true, out var step) ? step : Fitting.None;
        var (angle, size) = (StoredJson.Number(label, "angle") ?? 0, StoredJson.Number(label, "font_size") ?? 0);
        labelled.TryAdd(key, []);
        labelled[key].Add(
            new(x, y, angle, size, fitting, Math.Max(1, Items(label, "lines").Count), StoredJson.Number(label, "letter_spacing") ?? 0));
    }

    private static List<JsonElement> Items(JsonElement label, string name) =>
        label.TryGetProperty(name, out var list) && list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];
}
