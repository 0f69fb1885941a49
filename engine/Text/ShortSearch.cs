namespace MapLabel.Engine.Text;

internal static class ShortSearch
{
    /// <summary>
    /// The runtime's own search has no precompiled code, and would run unoptimised for all of a small map. Names are too
    /// short to gain from it anyway.
    /// </summary>
    public static bool HasAnyBetween(this ReadOnlySpan<char> text, char first, char last)
    {
        foreach (var sign in text)
        {
            if ((uint)(sign - first) <= last - first)
                return true;
        }
        return false;
    }
}
