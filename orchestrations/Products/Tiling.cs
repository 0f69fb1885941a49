using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Zooms;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web;
using MapLabel.Rendering.Web.Glyphs;
using MapLabel.Rendering.Web.Publishers;
using MapLabel.Rendering.Web.Styling;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Orchestrations.Products;

/// <summary>
/// The activities that make a web map's vector tiles: features and labels are cut into fragments, and those are packed in parts.
/// </summary>
internal static class Tiling
{
    private const int SummariesAtOnce = 16;

    /// <summary>Neighbours may lie in any cell, so countries and regions get their tints before the cells are cut.</summary>
    public static async Task TintRegionsAsync(JobContext job, CancellationToken cancellation)
    {
        var work = await job.WorkAsync(cancellation);
        var regions = new RegionSketches();
        if (work.Features.Classes.Any(census => AreaPalette.IsRegion(census.Class)))
            await work.ReadAsync(new OfClasses(AreaPalette.IsRegion), regions.Add, cancellation);

        await work.Store.PutAsync(StoredNames.Tints, regions.Tints(), cancellation);
    }

    /// <summary>The pieces are the cells of the base map, and then the blocks of the last level.</summary>
    public static async Task<StageWork> CutTilesAsync(JobContext job, Piece piece, CancellationToken cancellation)
    {
        var (catalog, work) = await WebProduct.OpenAsync(job, cancellation);
        var (fragments, needs) = (new Fragments(), new StyleNeeds());
        List<ZoomCount> counts = [];
        var block = piece.Index - work.CellsOfBaseMap;
        if (block < 0)
            await CutCellAsync(work, piece.Index, fragments, needs, cancellation);
        else
            counts = await CutLabelsAsync(work, catalog, block, fragments, needs, cancellation);

        // Every cell has most of the looks, and they are slow to pack.
        foreach (var id in needs.Looks.Keys.Where(id => job.ToldLooks?.TryAdd(id, true) == false))
            needs.Looks.Remove(id);

        var shelf = fragments.ToShelf();
        BucketSize[] sizes = [.. shelf.Sections.Select(bucket => new BucketSize(bucket.Key, bucket.Value[0].Length))];
        await work.Store.PutShelfAsync(StoredNames.Fragments(piece.Index), shelf, cancellation);
        await work.Store.PutAsync(StoredNames.Cut(piece.Index), new CutSummary(sizes, needs, counts), cancellation);
        return StageWork.None;
    }

    public static async Task<ArchiveOutline> PlanArchiveAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var work = await job.WorkAsync(cancellation);
        var cuts = work.ShapeOf(await work.GetPlanAsync(cancellation)).Cuts;

        // Each summary repeats most of the map's looks, so those are joined as they come.
        var needs = new StyleNeeds();
        List<CutSummary> summaries = [];
        foreach (var some in Enumerable.Range(0, cuts).Chunk(SummariesAtOnce))
        {
            var fetched = await Transfers.SelectAsync(some, cut => work.Store.GetAsync<CutSummary>(StoredNames.Cut(cut), cancellation));
            foreach (var summary in fetched)
            {
                needs.Add(summary.Needs);
                summaries.Add(summary with { Needs = needs });
            }
        }
        var plan = ArchivePlan.Of(summaries, needs);
        await work.Store.PutAsync(StoredNames.Archive, plan, cancellation);
        return new ArchiveOutline(plan.Parts.Count);
    }

    public static async Task WritePartAsync(JobContext job, int index, CancellationToken cancellation)
    {
        var (_, work) = await WebProduct.OpenAsync(job, cancellation);
        var plan = job.Archive ??= await work.Store.GetAsync<ArchivePlan>(StoredNames.Archive, cancellation);
        var (first, last, sources) = plan.Parts[index];
        var buckets = await Transfers.SelectAsync(
            sources, source => work.Store.GetRangeAsync<byte[]>(StoredNames.Fragments(source), first, last, cancellation));

        var alphabets = Alphabet.AllOf(plan.Needs.Fonts);
        var (runs, data) = ArchivePart.Of([.. buckets.SelectMany(some => some)], work.Range, alphabets, cancellation);
        await work.Store.PutAsync(StoredNames.Runs(index), MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(runs)).ToArray(), cancellation);
        await work.Store.PutAsync(StoredNames.Part(index), data, cancellation);
    }

    private static async Task CutCellAsync(
        WebWork work, int cell, Fragments fragments, StyleNeeds needs, CancellationToken cancellation)
    {
        var tints = await work.Store.GetAsync<Dictionary<ulong, Color>>(StoredNames.Tints, cancellation);
        var looks = new BaseLooks(work.Zooms, tints);
        var cutter = new BaseCutter(work.Range, work.Features.Frame.Bounds(), fragments);
        foreach (var feature in await work.Features.ReadAsync(cell, new OfClasses(sort => sort.Kind != FeatureKind.Point), cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            var look = looks.Of(feature);
            needs.Looks[look.Id] = look;
            cutter.Add(feature, look);
        }
    }

    private static async Task<List<ZoomCount>> CutLabelsAsync(
        WebWork work, MapCatalog catalog, int index, Fragments fragments,
        StyleNeeds needs, CancellationToken cancellation)
    {
        var range = work.Range;
        var block = WebResults.LastBlocks(work, await work.GetPlanAsync(cancellation))[index];
        var labels = await WebResults.CollectAsync(work, block, cancellation);
        Func<WebLabel, Pose, Lettered> letter = catalog.Published is null
            ? new OwnLettering(needs, work.Fonts).Of
            : new LayerLettering(needs).Of;
        var cutter = new LabelCutter(range, catalog.LastLabelLevel(), fragments, needs, letter)
        {
            Languages = work.Languages,
        };
        labels.ForEach(cutter.Add);
        var rewordings = catalog.Rewordings();
        WebLabel AsShown(WebLabel label) => rewordings.GetValueOrDefault(label.Feature.Correction ?? -1) is { } words
            ? label with { Feature = label.Feature with { Text = words.Replace('\n', ' ') } }
            : label;
        var names = SearchIndex.PartOf(labels.ConvertAll(AsShown), catalog.PixelView());
        await work.Store.PutAsync(StoredNames.Names(index), names, cancellation);

        int CountAt(int zoom, FeatureKind kind) => labels.Count(label =>
            label.Feature.Edition == 0 && label.Feature.Kind == kind && label.IsShownAt(ZoomRange.StartOf(zoom)));
        return [.. Enumerable.Range(range.First, range.Last - range.First + 1).Select(
            zoom => new ZoomCount(
                zoom, CountAt(zoom, FeatureKind.Point), CountAt(zoom, FeatureKind.Line), CountAt(zoom, FeatureKind.Area)))];
    }
}
