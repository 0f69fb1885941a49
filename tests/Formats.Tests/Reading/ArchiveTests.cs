using System.Text;
using static MapLabel.Formats.Tests.Reading.BinaryFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class ArchiveTests
{
    private static readonly byte[] Json = Encoding.UTF8.GetBytes(Town("A", 1, 2)), Csv = [.. "name,x,y\nB,3,4\n"u8];

    [Fact]
    public void Gzip_and_zip_may_hold_any_format_and_each_other()
    {
        var zip = Zip(("b.csv.gz", Gzip(Csv)), ("maps/a.geojson", Json), ("__MACOSX/._a.geojson", [0, 5]), ("README.txt", Csv),
            ("style.json", [.. "{}"u8]));

        var map = Load(Gzip(zip), "body");

        Assert.Equal("B (3, 4); A (1, 2)", map.Summary());
        Assert.Equal(["b", "a"], map.Catalog.Layers.Select(layer => layer.Name));
        map.AssertNoted("style.json");
    }

    [Fact]
    public void An_entrys_path_is_only_a_name()
    {
        var name = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.csv");

        var map = Load(Zip(($"../../../../../..{name}", Csv)), "a.zip");

        Assert.Equal(Path.GetFileNameWithoutExtension(name), map.Only().Layer);
        Assert.False(File.Exists(name));
    }

    [Fact]
    public void A_cut_off_gzip_is_never_taken_for_a_shorter_file()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes("name,x,y\n" + string.Concat(Enumerable.Range(0, 60).Select(i => $"T{i},{i},1\n"))));

        for (var length = 2; length < packed.Length; length++)
            Assert.StartsWith("a.csv.gz", Refusal(() => Load(packed[..length], "a.csv.gz")));
        Assert.Equal(2, Load([.. Gzip(Csv), .. Gzip([.. "C,5,6"u8])], "a.csv.gz").Catalog.CountFeatures());
    }

    [Fact]
    public void Archives_within_archives_end() =>
        Assert.Contains("nested", Refusal(() => Load(Enumerable.Range(0, 9).Aggregate(Json, (bytes, _) => Gzip(bytes)), "a.gz")));

    [Fact]
    public void Two_files_of_one_name_are_two_layers() =>
        Assert.Equal(["a", "a-2"], Load(Zip(("a.csv", Csv), ("a.json", Json)), "a.zip").Catalog.Layers.Select(layer => layer.Name));
}
