using System.Text;
using MapLabel.Formats.Reading;
using static MapLabel.Formats.Tests.Reading.BinaryFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class ShapefileTests
{
    private static readonly byte[] OnePoint = Shp(PointRecord(10, 50));

    private static LoadedMap Zipped(byte[] shp, params (string Name, byte[] Bytes)[] parts) =>
        Load(Zip([("data/a.shp", shp), .. parts]), "a.zip");

    [Theory]
    [InlineData("國語", "big5", "Big-5", 0)]
    [InlineData("カタカナ", "shift_jis", "shiftjis", 0)]
    [InlineData("РУССКИЙ", "windows-1251", "ANSI 1251", 0)]
    [InlineData("čeština", "iso-8859-2", "88592", 0)]
    [InlineData("한국말", "euc-kr", "EUC-KR\r\n", 0)]
    [InlineData("Łódź", "windows-1250", null, 0xc8)]
    [InlineData("Ñandú", "latin1", null, 0x57)]
    [InlineData("Ñandú", "utf-8", null, 0x57)]
    [InlineData("Ñandú", "utf-8", "1252", 0)]
    public void Names_are_decoded_by_the_cpg_the_header_or_their_look(string name, string encoding, string? cpg, byte driver)
    {
        var map = Zipped(OnePoint, ("data/A.DBF", Dbf(encoding, driver, name)),
            (cpg is null ? "notes.txt" : "data/a.cpg", Encoding.ASCII.GetBytes(cpg ?? "")));

        Assert.Equal($"{name} (10, 50)", map.Summary());
    }

    [Fact]
    public void Rings_become_shells_and_holes_whatever_their_order_and_heights_are_ignored()
    {
        double[] Square(double low, double high) => [low, low, low, high, high, high, high, low, low, low];
        var shp = Shp(PathsRecord(15, Square(200, 800), Square(0, 1000), Square(400, 500)));

        var map = Zipped(shp);

        Assert.Equal(1e6 - 360_000 + 10_000, map.Only().Geometry.Area * map.View.UnitsPerPixel * map.View.UnitsPerPixel, 3);
        map.AssertNoted("unknown units");
        map.AssertNoted(".dbf");
    }

    [Fact]
    public void The_index_passes_over_stale_records_and_deleted_rows_keep_the_numbering()
    {
        var shp = Shp(PointRecord(1, 1), PointRecord(2, 2), PointRecord(3, 3));

        var map = Zipped(shp, ("data/a.shx", Shx((100, 20), (156, 20))), ("data/a.dbf", Dbf("utf-8", 0, null, "C")));

        Assert.Equal(("C (3, 3)", "1"), (map.Summary(), map.Only().Id));
    }

    [Fact]
    public void Loose_parts_are_found_beside_the_file_and_read_once()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllBytes(Path.Combine(folder.FullName, "a.shp"), OnePoint);
            File.WriteAllBytes(Path.Combine(folder.FullName, "a.DBF"), Dbf("utf-8", 0, "A"));

            Assert.Equal("A (10, 50)", Load(null, [.. folder.GetFiles().Select(file => InputFile.FromPath(file.FullName))]).Summary());
            Assert.Equal("A (10, 50)", Load(null, InputFile.FromPath(folder.FullName)).Summary());
            // An upload's name is no path, so it finds nothing beside itself.
            Assert.Null(Load(OnePoint, Path.Combine(folder.FullName, "a.shp")).Only().Text);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public void Parts_that_are_cut_off_or_do_not_match_are_refused()
    {
        Assert.Contains("cut off", Refusal(() => Zipped(OnePoint[..^4])));
        Assert.Contains("1 shapes, but its .dbf has 2 rows", Refusal(() => Zipped(OnePoint, ("data/a.dbf", Dbf("utf-8", 0, "A", "B")))));
    }
}
