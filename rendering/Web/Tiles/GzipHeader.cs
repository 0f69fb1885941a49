namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Gzip notes which operating system packed the bytes, and results must not depend on that.</summary>
internal static class GzipHeader
{
    private const int SystemOffset = 9;
    private const byte Unix = 3;

    /// <param name="start">Where the header lies in the stream.</param>
    public static void MakePortable(MemoryStream packed, long start) => packed.GetBuffer()[start + SystemOffset] = Unix;
}
