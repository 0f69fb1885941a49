using System.Runtime.CompilerServices;
using MapLabel.Engine.Pipeline;

namespace MapLabel.Orchestrations.Products;

internal static class StoredParts
{
    /// <summary>The bytes of some numbered parts, each fetched while the caller has the one before.</summary>
    public static async IAsyncEnumerable<byte[]> AllAsync(
        MapWork work, int count, Func<int, string> nameOf, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Task<byte[]>? FetchAhead(int part) =>
            part < count ? Transfers.Fork(() => work.Store.GetAsync<byte[]>(nameOf(part), cancellation)) : null;

        var next = FetchAhead(0);
        for (var part = 1; next is not null; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            var bytes = await next;
            next = FetchAhead(part);
            yield return bytes;
        }
    }
}
