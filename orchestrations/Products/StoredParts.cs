using System.Runtime.CompilerServices;
using MapLabel.Engine.Pipeline;

namespace MapLabel.Orchestrations.Products;

internal static class StoredParts
{
    /// <summary>The bytes of some numbered parts, one in memory at a time.</summary>
    public static async IAsyncEnumerable<byte[]> AllAsync(
        MapWork work, int count, Func<int, string> nameOf, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var part = 0; part < count; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return await work.Store.GetAsync<byte[]>(nameOf(part), cancellation);
        }
    }
}
