using System.Text;
using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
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
    private const double PinsReach = 5000;

    private readonly string file;
    private readonly List<StoredLabel> labels = [];
    private readonly List<(FeatureKey Key, double? Priority)> omitted = [];
    private readonly Dictionary<ulong, List<StoredLabel>> byFeature = [];
    private MapView? presentView;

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
            StoredJson.ForEach(root, "omissions", ReadOmission);
            Corrections = CorrectionsIn(root, previous.Report.Name);
            View = root.TryGetProperty("view", out var view) && view.ValueKind == JsonValueKind.Object ? ReadView(view) : null;
        });
    }

    public MapView? View { get; private set; }

    /// <summary>Those that the result was made with, as a pins file. Null if it had none.</summary>
    public InputFile? Corrections { get; private set; }

    public IEnumerable<FeatureKey> Keys => labels.Select(label => label.Key).Concat(omitted.Select(each => each.Key));

    public void Apply(FeatureFinder finder, MapView view, ReadContext context)
    {
        presentView = view;
        var features = finder.Features;
        var omittedIds = omitted.Select(each => each.Key.Id).ToHashSet();
        var pending = labels.ConvertAll(stored => stored with { Label = InPixels(stored.Label, view) });

        // Ids that are row numbers shift after an edit, and may then fall on a namesake. A deleted namesake's id is simply gone.
        var shifted = pending.Exists(entry => finder.HasMoved(entry.Key) && finder.WithId(entry.Key).Any());
        if (!shifted)
            Match(finder.WithBoth);
        Match(key => finder.WithText(key).Where(index => shifted || IsLine(index) || !omittedIds.Contains(features[index].Id)));
        // A template, or a new name, leaves only the id, and a row number only counts while the rows seem to stand.
        if (!shifted)
            Match(finder.WithId);
        // What is left of a template's text is the name within it, such as the first of two lines.
        Match(finder.WithinText);

        foreach (var (key, priority) in omitted)
        {
            var free = (shifted ? finder.WithText(key) : finder.WithId(key)).Where(index => features[index].Earlier is null);
            if (free.FirstOrDefault(-1) is >= 0 and var index)
                features[index] = features[index] with { Earlier = [], OmittedAtPriority = priority };
        }

        if (pending.Count > 0)
            context.Notes.Add($"{file}: the features of {pending.Count:N0} of its {labels.Count:N0} labels are no longer on the map.");

        bool IsLine(int index) => features[index].Kind == FeatureKind.Line;

        // Only a line has several labels.
        bool IsOpen(int index) => features[index].Earlier is null || IsLine(index);

        // The closest pairs are settled first, so that no feature takes the label of a namesake beside it.
        void Match(Func<FeatureKey, IEnumerable<int>> candidates)
        {
            context.Cancel.ThrowIfCancellationRequested();
            var pairs =
                from stored in pending
                from index in candidates(stored.Key)
                where IsOpen(index) && finder.IsNear(index, stored.Label.X, stored.Label.Y, stored.Label.WasPinned ? PinsReach : Reach)
                orderby finder.Distance(index, stored.Label.X, stored.Label.Y)
                select (stored, index);

            HashSet<StoredLabel> settled = new(ReferenceEqualityComparer.Instance);
            foreach (var (stored, index) in pairs.ToList())
            {
                if (IsOpen(index) && settled.Add(stored))
                    features[index] = Given(features[index], stored);
            }

            pending.RemoveAll(settled.Contains);
        }
    }

    /// <summary>A feature's label in some role, or of several the nearest to a place. Null if it had none.</summary>
    public FormerLabel? LabelOf(MapFeature feature, Role role, Spot? near)
    {
        double Distance(StoredLabel each) => near is null ? 0 : Plane.Length(each.Label.X - near.X, each.Label.Y - near.Y);

        var own = byFeature.GetValueOrDefault(feature.Key, []).Where(each => each.Label.Role == role);
        if (own.MinBy(Distance) is not var (_, label, setting, corners))
            return null;

        var lettering = setting is null ? null : setting with { Curve = StoredLabels.CurveOf(corners, label, presentView!) };
        return new FormerLabel(new Spot(label.X, label.Y), label.Angle, lettering) { IsCorrected = label.WasPinned };
    }

    private static EarlierLabel InPixels(EarlierLabel label, MapView view)
    {
        var (x, y) = view.ToPixels(label.X, label.Y);
        return label with { X = x, Y = y };
    }

    private static InputFile? CorrectionsIn(JsonElement report, string name)
    {
        List<string> entries = [];
        StoredJson.ForEach(report, "corrections", row => entries.Add(
            row.TryGetProperty("entry", out var entry) ? entry.GetRawText() : throw new FormatException("it has no entry.")));
        var json = $$"""{"corrections": [{{string.Join(',', entries)}}]}""";
        return entries.Count == 0 ? null : InputFile.FromBytes(name, Encoding.UTF8.GetBytes(json));
    }

    private MapFeature Given(MapFeature feature, StoredLabel stored)
    {
        byFeature.TryAdd(feature.Key, []);
        byFeature[feature.Key].Add(stored);
        return feature with { Earlier = [.. feature.Earlier ?? [], stored.Label] };
    }

    /// <summary>A name that never competed for room is as good as new, once it does.</summary>
    private void ReadOmission(JsonElement omission)
    {
        var reason = omission.TryGetProperty("reason", out var given) ? given.ToString() : null;
        if (reason is not ("hidden" or "below-min-zoom" or "above-max-zoom" or "below-min-length" or "over-limit"))
            omitted.Add((FeatureKey.From(omission), StoredJson.Number(omission, "priority")));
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

        var setting = StoredLabels.SettingOf(label);
        var isPinned = label.TryGetProperty("correction", out _)
            || (label.TryGetProperty("placed_by", out var cause) && cause.ToString() == "pin");
        var earlier = new EarlierLabel(
            x, y, StoredJson.Number(label, "angle") ?? 0, setting?.FontSize ?? 0, setting?.Fitting ?? Fitting.None,
            LineCount: Math.Max(1, setting?.Lines.Count ?? 0), setting?.LetterSpacing ?? 0);
        labels.Add(new StoredLabel(key, earlier with { Role = key.Role, WasPinned = isPinned }, setting, StoredLabels.CornersOf(feature)));
    }

    /// <param name="Corners">Of its boxes, if it is curved.</param>
    private sealed record StoredLabel(FeatureKey Key, EarlierLabel Label, TypeSetting? Setting, double[] Corners);
}
