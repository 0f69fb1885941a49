using System.IO.Compression;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Tests.Reading;

public class LargeZipTests
{
    [Theory]
    [InlineData(CompressionLevel.NoCompression, true)]
    [InlineData(CompressionLevel.Fastest, false)]
    public void A_large_entry_is_read_where_it_lies_unless_it_is_packed(CompressionLevel level, bool isInPlace)
    {
        var tiles = new byte[70 << 20];
        tiles[^2] = 7;
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        using (var entry = zip.CreateEntry("kit/tiles.pmtiles", level).Open())
            entry.Write(tiles);

        using var context = new ReadContext(new LoadOptions(), CancellationToken.None);
        using var file = FileContent.Open(InputFile.FromBytes("kit.zip", bytes.ToArray()), context);
        using var found = Archives.InPlace(file, Archives.Entries(file)["kit/tiles.pmtiles"]);

        Assert.Equal(isInPlace ? [0, 7, 0] : null, found?.Bytes.Copy(tiles.Length - 3, most: 9));
    }
}
