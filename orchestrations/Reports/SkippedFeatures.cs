using System.Runtime.CompilerServices;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Reports;

internal static class SkippedFeatures
{
    private const int FeaturesPerPage = 4096;

    /// <summary>The features without usable geometry, in order, with one page of each part at a time in memory.</summary>
    public static IAsyncEnumerable<IEnumerable<SkippedFeature>> PagesAsync(
        MapCatalog map, IWorkStore store, CancellationToken cancellation) =>
        MergedAsync(map, store, cancellation).Chunk(FeaturesPerPage);

    private static async IAsyncEnumerable<SkippedFeature> MergedAsync(
        MapCatalog map, IWorkStore store, [EnumeratorCancellation] CancellationToken cancellation)
    {
        async IAsyncEnumerator<SkippedFeature> InPages(int first, int end)
        {
            for (var page = first; page < end; page++)
            {
                cancellation.ThrowIfCancellationRequested();
                var bytes = await store.GetAsync<byte[]>(StoredNames.Skipped(map, page), cancellation);
                foreach (var feature in SkippedFeature.AllIn(bytes))
                    yield return feature;
            }
        }

        var heads = new PriorityQueue<IAsyncEnumerator<SkippedFeature>, SkippedFeature>(SkippedFeature.Order);
        async ValueTask AdvanceAsync(IAsyncEnumerator<SkippedFeature> part)
        {
            if (await part.MoveNextAsync())
                heads.Enqueue(part, part.Current);
        }

        int[] starts = [.. map.Parts.Select(part => part.FirstPage), map.Skipped.Pages];
        for (var part = 0; part < map.Parts.Count; part++)
            await AdvanceAsync(InPages(starts[part], starts[part + 1]));

        while (heads.TryDequeue(out var part, out var least))
        {
            yield return least;
            await AdvanceAsync(part);
        }
    }
}
