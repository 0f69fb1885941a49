namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Keeps a member that came with its own geometry apart from other copies of that way, which may have none.
/// </summary>
internal static class InlineWays
{
    private const long Offset = long.MinValue / 2;

    public static long IdFor(long way) => way + Offset;

    /// <summary>The id that a member has in the file, whether it came with geometry or not.</summary>
    public static long WayOf(long member) => member < Offset / 2 ? member - Offset : member;
}
