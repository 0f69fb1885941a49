using System.Runtime.CompilerServices;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Reports;

internal static class SkippedFeatures
{
    /// <summary>The features without usable geometry, in order, with one page at a time in memory.</summary>
    public static async IAsyncEnumerable<IEnumerable<SkippedFeature>> PagesAsync(
        MapCatalog map, IWorkStore store, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var page = 0; page < map.Skipped.Pages; page++)
        {
            cancellation.ThrowIfCancellationRequested();
            var bytes = await store.GetAsync<byte[]>(StoredNames.Skipped(map, page), cancellation);
            yield return SkippedFeature.AllIn(bytes);
        }
    }
}
