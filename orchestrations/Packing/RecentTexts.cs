using System.Text;

namespace MapLabel.Orchestrations.Packing;

/// <summary>
/// A label has its name several times over, and its layer and class in common with thousands. Sharing those strings
/// leaves the collector far fewer objects to move.
/// </summary>
internal sealed class RecentTexts
{
    private const int Size = 256;

    private readonly string?[] texts = new string[Size];

    public string Of(ReadOnlySpan<byte> utf8)
    {
        if (utf8.IsEmpty)
            return "";
        ref var recent = ref texts[(31 * utf8.Length + 7 * utf8[0] + utf8[^1]) & (Size - 1)];
        if (!Ascii.Equals(utf8, recent))
            recent = Encoding.UTF8.GetString(utf8);
        return recent!;
    }
}
