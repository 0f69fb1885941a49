using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Text;

/// <summary>
/// What one thread last worked out for some lines of text. A web map sets each name again at every step, and shaping
/// it takes far longer than finding it here. A newcomer simply takes the place of the line that had its hash.
/// </summary>
internal sealed class RecentLines<T>
{
    /// <summary>About the names of one tile, each in a few forms.</summary>
    private const int Size = 4096;

    private readonly (Typesetter? Fonts, string Text, T Value)[] places = new (Typesetter?, string, T)[Size];

    public T Get(Typesetter fonts, string text, Func<Typesetter, string, T> make)
    {
        ref var place = ref places[(text.GetHashCode() ^ RuntimeHelpers.GetHashCode(fonts)) & (Size - 1)];
        if (place.Fonts != fonts || place.Text != text)
            place = (fonts, text, make(fonts, text));
        return place.Value;
    }
}
