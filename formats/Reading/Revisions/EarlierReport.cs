using System.Text;
using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>What a revision needs from an earlier result's report.json.</summary>
internal sealed class EarlierReport
{
    private const int NewestVersion = 1;

    private readonly List<bool> applied = [];

    /// <param name="file">Null if it is not at hand.</param>
    public EarlierReport(InputFile? file, ReadContext context)
    {
        if (file is null)
            return;

        StoredJson.Read(file, NewestVersion, context, root =>
        {
            StoredJson.ForEach(root, "omissions", ReadOmission);
            StoredJson.ForEach(root, "zooms", ReadZoom);
            Corrections = CorrectionsIn(root, file.Name);
            HasNoLabels = StoredJson.Number(root, "labels") == 0;
            if (root.TryGetProperty("view", out var view) && view.ValueKind == JsonValueKind.Object)
                View = EarlierLabels.ReadView(view);
        });
    }

    public List<(FeatureKey Key, double? Priority)> Omitted { get; } = [];

    public MapView? View { get; private set; }

    /// <summary>Null for a sheet.</summary>
    public ZoomRange? Zooms { get; private set; }

    public bool HasNoLabels { get; private set; }

    /// <summary>Those that the result was made with, as a pins file. Null if it had none.</summary>
    public InputFile? Corrections { get; private set; }

    /// <summary>
    /// For each correction that took effect, by its number, the number of today's correction of the same label.
    /// </summary>
    public Dictionary<int, int> Renumbering(IEnumerable<GivenCorrection> today, MapView view, ReadContext context)
    {
        static (FeatureKey, Spot?) LabelOf(GivenCorrection given) =>
            (given.Key, given.Correction.Was?.Centre ?? given.Correction.OnFeature);

        var byLabel = today.ToLookup(LabelOf);
        var former = Corrections is null ? [] : new PinsFile(Corrections, view, context).Corrections;
        Dictionary<int, int> numbers = [];
        foreach (var then in former.Where(given => applied[given.Correction.Number]))
        {
            // Entries that give no place for their label may well be of different labels of a line.
            var alike = byLabel[LabelOf(then)];
            var same = LabelOf(then) is (_, null) ? alike.LastOrDefault(given => given.Json == then.Json) : null;
            if ((same ?? alike.LastOrDefault()) is { } now)
                numbers[then.Correction.Number] = now.Correction.Number;
        }

        return numbers;
    }

    private InputFile? CorrectionsIn(JsonElement report, string name)
    {
        List<string> entries = [];
        StoredJson.ForEach(report, "corrections", row =>
        {
            if (!row.TryGetProperty("entry", out var entry))
                throw new FormatException("it has no entry.");
            entries.Add(entry.GetRawText());
            applied.Add(row.TryGetProperty("status", out var status) && status.ToString() == "applied");
        });
        var json = $$"""{"corrections": [{{string.Join(',', entries)}}]}""";
        return entries.Count == 0 ? null : InputFile.FromBytes(name, Encoding.UTF8.GetBytes(json));
    }

    private void ReadZoom(JsonElement row)
    {
        var zoom = (int)(StoredJson.Number(row, "zoom") ?? throw new FormatException("it has no zoom."));
        Zooms = new ZoomRange(Zooms?.First ?? zoom, zoom);
    }

    /// <summary>A name that never competed for room is as good as new, once it does.</summary>
    private void ReadOmission(JsonElement omission)
    {
        var reason = omission.TryGetProperty("reason", out var given) ? given.ToString() : null;
        if (reason is not ("hidden" or "below-min-zoom" or "above-max-zoom" or "below-min-length" or "over-limit"))
            Omitted.Add((FeatureKey.From(omission), StoredJson.Number(omission, "priority")));
    }
}
