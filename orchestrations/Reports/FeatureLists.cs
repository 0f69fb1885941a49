using System.Text.Json;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Results;
using MapLabel.Engine.Text;
using MapLabel.Formats.Store;

namespace MapLabel.Orchestrations.Reports;

/// <summary>
/// The report's counts and lists of features: those that overlap, were skipped, or have no label.
/// The blocks' accounts stream by once to be counted, and again for each list.
/// </summary>
internal sealed class FeatureLists
{
    private const int FlushAt = 1 << 15;

    private static readonly JsonEncodedText IdName = JsonEncodedText.Encode("feature_id");
    private static readonly JsonEncodedText LayerName = JsonEncodedText.Encode("layer");
    private static readonly JsonEncodedText TextName = JsonEncodedText.Encode("text");
    private static readonly JsonEncodedText ReasonName = JsonEncodedText.Encode("reason");
    private static readonly JsonEncodedText PriorityName = JsonEncodedText.Encode("priority");

    private readonly MapCatalog source;
    private readonly MapWork work;
    private readonly UnnamedFeatures unnamed;
    private readonly int[] reasons = new int[byte.MaxValue];
    private bool hasOverlaps;
    private bool hasCoveredSymbols;

    private FeatureLists(MapCatalog source, MapWork work, UnnamedFeatures unnamed)
    {
        this.source = source;
        this.work = work;
        this.unnamed = unnamed;
    }

    public required MissingNames MissingNames { get; init; }

    public int Labels { get; private set; }

    public int Placed { get; private set; }

    public int Unplaced => reasons.Sum();

    /// <summary>A piece of a street whose name stands on another piece is not missing from the map.</summary>
    public int LeftOut => Unplaced - reasons[(int)OmissionReason.Merged];

    public long Skipped => source.Skipped.Count + unnamed.Count;

    /// <summary>A note on the characters that no font has, if there are any.</summary>
    public string? MissingGlyphs { get; private set; }

    public static async Task<FeatureLists> CountAsync(MapCatalog source, MapWork work, CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var unnamed = await Accounts.UnnamedAsync(work, cancellation);
        var lists = new FeatureLists(source, work, unnamed) { MissingNames = new MissingNames(plan.TopRanks) };
        var glyphs = new MissingGlyphs(work.Fonts);
        await foreach (var account in Accounts.AllAsync(work, cancellation))
            lists.Count(account, glyphs);
        foreach (var characters in plan.Stripped)
            glyphs.AddStripped(characters);
        lists.MissingGlyphs = glyphs.Describe();
        return lists;
    }

    public async Task WriteAsync(Utf8JsonWriter json, CancellationToken cancellation)
    {
        var accounts = Accounts.AllAsync(work, cancellation);
        WriteReasons(json);

        json.WriteStartArray("overlaps");
        await foreach (var account in hasOverlaps ? accounts : AsyncEnumerable.Empty<PartAccount>())
            WriteEach(json, account.Overlaps, WriteOverlap);
        json.WriteEndArray();

        json.WriteStartArray("coveredSymbols");
        await foreach (var account in hasCoveredSymbols ? accounts : AsyncEnumerable.Empty<PartAccount>())
            WriteEach(json, account.Covered, WriteCovered);
        json.WriteEndArray();

        json.WriteStartArray("skippedFeatures");
        await foreach (var page in SkippedFeatures.PagesAsync(source, work.Store, cancellation))
            WriteEach(json, page, WriteSkipped);
        WriteEach(json, FirstUnnamed(), WriteSkipped);
        json.WriteEndArray();

        json.WriteStartArray("omissions");
        await foreach (var account in accounts)
            WriteEach(json, account.Verdicts.Select(verdict => verdict.Omission).OfType<Omission>(), WriteOmission);
        json.WriteEndArray();
    }

    private static void WriteEach<T>(Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(json, item);
            json.WriteEndObject();
            if (json.BytesPending > FlushAt)
                json.Flush();
        }
    }

    private static void WriteOverlap(Utf8JsonWriter json, Overlap overlap)
    {
        WriteFeature(json, "first", overlap.First.Feature);
        WriteFeature(json, "second", overlap.Second.Feature);
    }

    private static void WriteCovered(Utf8JsonWriter json, CoveredSymbol covered)
    {
        WriteFeature(json, "label", covered.Label);
        WriteFeature(json, "symbol", covered.Point);
    }

    private static void WriteFeature(Utf8JsonWriter json, string name, FeatureCard feature)
    {
        json.WriteStartObject(name);
        WriteFeature(json, feature);
        json.WriteEndObject();
    }

    private static void WriteSkipped(Utf8JsonWriter json, SkippedFeature skipped)
    {
        WriteFeature(json, skipped.Id, skipped.IdIsNumber, skipped.Layer, skipped.Text);
        json.WriteString(ReasonName, skipped.Reason);
    }

    private static void WriteOmission(Utf8JsonWriter json, Omission omission)
    {
        WriteFeature(json, omission.Feature);
        json.WriteString(ReasonName, omission.Reason.Code());
        if (omission is { Rank: { } rank, Reason: not OmissionReason.Merged })
            json.WriteNumber(PriorityName, rank.Priority);
    }

    private static void WriteFeature(Utf8JsonWriter json, FeatureCard feature) =>
        WriteFeature(json, feature.Id, feature.IdIsNumber, feature.Layer, feature.Text);

    public static void WriteFeature(Utf8JsonWriter json, string id, bool idIsNumber, string layer, string? text)
    {
        json.WritePropertyName(IdName);
        if (idIsNumber)
            json.WriteRawValue(id, skipInputValidation: true);
        else
            json.WriteStringValue(id);
        json.WriteString(LayerName, layer);
        json.WriteString(TextName, text);
    }

    private void Count(PartAccount account, MissingGlyphs glyphs)
    {
        Labels += account.Labels;
        hasOverlaps |= account.Overlaps.Count > 0;
        hasCoveredSymbols |= account.Covered.Count > 0;
        foreach (var verdict in account.Verdicts)
        {
            if (verdict.Omission is not { } omission)
            {
                Placed++;
                continue;
            }

            reasons[(int)omission.Reason]++;
            MissingNames.Add(omission);
            if (omission.Reason == OmissionReason.MissingGlyph)
                glyphs.Add(omission.Feature.Text!, omission.Feature.Style);
        }
    }

    private IEnumerable<SkippedFeature> FirstUnnamed() => unnamed.Trim()
        .Select(feature => new SkippedFeature(feature.Layer, feature.Id, feature.IdIsNumber, null, "no text"));

    private void WriteReasons(Utf8JsonWriter json)
    {
        json.WriteStartObject("reasons");
        for (var index = 0; index < reasons.Length; index++)
        {
            if (reasons[index] == 0)
                continue;
            var reason = (OmissionReason)index;
            json.WriteStartObject(reason.Code());
            json.WriteNumber("count", reasons[index]);
            json.WriteString("explanation", reason.Explanation());
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
