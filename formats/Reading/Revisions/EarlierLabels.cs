using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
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
    private readonly EarlierReport report;
    private readonly ZoomRange? zooms;
    private readonly List<StoredLabel> labels = [];
    private readonly List<(FeatureKey Key, double? Priority)> omitted = [];
    private readonly Dictionary<ulong, List<StoredLabel>> byFeature = [];
    private MapView? presentView;

    public EarlierLabels(PreviousResult previous, ReadContext context)
    {
        file = previous.Labels.Name;
        zooms = context.Options.Zooms;
        report = new EarlierReport(previous.Report, context);
        if (WhyNotKept(previous.IsWebMap) is { } difference)
        {
            context.Notes.Add($"{file}: {difference}, so its labels cannot be kept. Only corrections carry over.");
            return;
        }

        if (zooms is null)
            ReadSheet(previous.Labels, context);
        else
            ReadWebMap(previous.Labels, zooms, context);
        omitted = labels.Count == 0 && AreOfWebMap ? [] : report.Omitted;
        View = report.View;
    }

    public MapView? View { get; }

    /// <summary>Those that the result was made with, as a pins file. Null if it had none.</summary>
    public InputFile? Corrections => report.Corrections;

    /// <summary>Whether the labels are those of a web map, and can be kept.</summary>
    public bool AreOfWebMap { get; private set; }

    /// <summary>The editions of today's web map that it has no labels of.</summary>
    public IReadOnlyList<int> NewEditions { get; private set; } = [];

    public IEnumerable<FeatureKey> Keys => labels.Select(label => label.Key).Concat(omitted.Select(each => each.Key));

    /// <summary>
    /// A web map does not show where a label was before it was corrected. So each correction that it was made with is
    /// tied to its label, or else it would take another one in every revision.
    /// </summary>
    public List<GivenCorrection> Recognise(List<GivenCorrection> corrections, MapView view, ReadContext context)
    {
        if (!AreOfWebMap)
            return corrections;

        var numbers = report.Renumbering(corrections, view, context);
        for (var i = 0; i < labels.Count; i++)
        {
            if (labels[i].Label is not { Life: { Correction: { } then } life } label)
                continue;

            var renumbered = life with { Correction = numbers.TryGetValue(then, out var now) ? now : null };
            labels[i] = labels[i] with { Label = label with { Life = renumbered } };
        }

        var known = numbers.Values.ToHashSet();
        return corrections.ConvertAll(given => given with
        {
            Correction = given.Correction with { WasApplied = known.Contains(given.Correction.Number) },
        });
    }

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

        // Only a line has several labels in one edition.
        bool IsOpen(int index, StoredLabel stored) => IsLine(index)
            || (features[index].Earlier ?? []).All(label => label.Life?.Edition != stored.Label.Life?.Edition);

        // The closest pairs are settled first, so that no feature takes the label of a namesake beside it.
        void Match(Func<FeatureKey, IEnumerable<int>> candidates)
        {
            context.Cancel.ThrowIfCancellationRequested();
            var pairs =
                from stored in pending
                from index in candidates(stored.Key)
                where IsOpen(index, stored)
                where finder.IsNear(index, stored.Label.X, stored.Label.Y, ReachOf(stored.Label))
                orderby finder.Distance(index, stored.Label.X, stored.Label.Y)
                select (stored, index);

            HashSet<StoredLabel> settled = new(ReferenceEqualityComparer.Instance);
            foreach (var (stored, index) in pairs.ToList())
            {
                if (IsOpen(index, stored) && settled.Add(stored))
                    features[index] = Given(features[index], stored);
            }

            pending.RemoveAll(settled.Contains);
        }
    }

    /// <summary>A feature's label in some role, or of several the nearest to a place. Null if it had none.</summary>
    /// <param name="correction">The number of the correction that asks.</param>
    public FormerLabel? LabelOf(MapFeature feature, Role role, Spot? near, int? correction = null)
    {
        // On a web map, the correction's own label comes first, and then those of the first edition.
        (bool, int, double) Order(EarlierLabel label) => (
            label.Life?.Correction is null || label.Life.Correction != correction,
            label.Life?.Edition ?? 0,
            near is null ? 0 : Plane.Length(label.X - near.X, label.Y - near.Y));
        bool IsOfAnother(EarlierLabel label) =>
            feature.Kind == FeatureKind.Line && label.Life?.Correction is { } number && number != correction;

        var own = byFeature.GetValueOrDefault(feature.Key, [])
            .Where(each => each.Label.Role == role && !IsOfAnother(each.Label));
        if (own.MinBy(each => Order(each.Label)) is not var (_, label, setting, corners))
            return null;

        var (right, up) = label.Life?.Stages[^1].Offset() ?? default;
        var curve = StoredLabels.CurveOf(corners, label, presentView!);
        var lettering = setting is null ? null : setting with { Curve = curve };
        return new FormerLabel(new Spot(label.X + right, label.Y + up), label.Angle, lettering)
        {
            IsCorrected = label.WasPinned,
            IsOfEarlierResult = true,
        };
    }

    private static EarlierLabel InPixels(EarlierLabel label, MapView view)
    {
        if (label.Life is null)
        {
            var (x, y) = view.ToPixels(label.X, label.Y);
            return label with { X = x, Y = y };
        }

        // Tiles count from the world's corner, and a frame may reach round the world.
        var world = WebMercator.WorldWidth / view.UnitsPerPixel;
        var left = world / 2 + view.OriginX / view.UnitsPerPixel;
        var bottom = world / 2 + view.OriginY / view.UnitsPerPixel;
        var turns = Math.Round((label.X - left - view.Width / 2) / world);
        return label.Shifted(-left - turns * world, -bottom);
    }

    /// <summary>A web map's label is near its feature in the px of the zoom at which it comes in.</summary>
    private double ReachOf(EarlierLabel label) =>
        (label.WasPinned ? PinsReach : Reach) / (label.Life is { } life ? zooms!.ScaleAt(life.First) : 1);

    /// <summary>Null if the earlier result is a map of today's sort.</summary>
    private string? WhyNotKept(bool wasWebMap) => (wasWebMap, zooms) switch
    {
        (true, null) => "it is a web map and this is a sheet",
        (false, not null) => "it is a sheet and this is a web map",
        (true, _) when report.Zooms is { } then && then != zooms => $"it has zooms {then} and this map {zooms}",
        _ => null,
    };

    private void ReadSheet(InputFile input, ReadContext context)
    {
        StoredJson.Read(input, NewestVersion, context, root =>
        {
            if (!root.TryGetProperty("features", out _))
                throw new FormatException("--previous needs an earlier run's labels.geojson, or its folder.");
            StoredJson.ForEach(root, "features", ReadLabel);
        });
    }

    private void ReadWebMap(InputFile input, ZoomRange range, ReadContext context)
    {
        var languages = context.Options.Languages ?? [Editions.Local];
        var read = report.HasNoLabels ? [] : new EarlierTiles(range, languages).Read(input, context);
        foreach (var (key, label) in read)
            labels.Add(new StoredLabel(key, label, label.Life!.Stages[^1].Setting, Corners: []));

        AreOfWebMap = true;
        NewEditions = [.. Enumerable.Range(0, languages.Count).Except(read.Select(each => each.Label.Life!.Edition))];
        foreach (var edition in NewEditions)
        {
            context.Notes.Add(
                $"{file}: it has no labels in the language '{languages[edition]}', so those are placed afresh.");
        }
    }

    private MapFeature Given(MapFeature feature, StoredLabel stored)
    {
        byFeature.TryAdd(feature.Key, []);
        byFeature[feature.Key].Add(stored);
        return feature with { Earlier = [.. feature.Earlier ?? [], stored.Label] };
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
            IsFrameGiven = view.TryGetProperty("isFrameGiven", out var isGiven) && isGiven.ValueKind == JsonValueKind.True,
            Neatline = view.TryGetProperty("neatline", out var sides)
                && StoredJson.Numbers(sides) is [var left, var bottom, var right, var top] && left < right && bottom < top
                ? new Rect(left, bottom, right, top)
                : null,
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
