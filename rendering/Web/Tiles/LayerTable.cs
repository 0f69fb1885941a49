using System.IO.Hashing;
using System.Runtime.InteropServices;
using MapLabel.Formats.Scratch;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>The keys or the values of a vector tile's layer. Each is written once, and features have its number.</summary>
/// <param name="field">That of the layer's message which lists them.</param>
internal sealed class LayerTable(int field)
{
    private readonly Dictionary<ulong, int> numbersByHash = [];
    private readonly ByteWriter entries = new();

    public ReadOnlySpan<byte> Written => entries.Written;

    public int NumberOf(ReadOnlySpan<byte> entry)
    {
        var hash = XxHash3.HashToUInt64(entry);
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbersByHash, hash, out var isKnown);
        if (isKnown)
            return number;

        entries.Field(field, entry);
        return number = numbersByHash.Count - 1;
    }

    public void Clear()
    {
        numbersByHash.Clear();
        entries.Clear();
    }
}
