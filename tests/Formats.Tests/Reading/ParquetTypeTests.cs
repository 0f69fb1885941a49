using Parquet.Serialization;
using static MapLabel.Formats.Tests.Reading.ExchangeFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Parquet's own GEOMETRY type, which needs no <c>geo</c> entry.</summary>
public sealed class ParquetTypeTests
{
    private const string Swiss = """{"type":"ProjectedCRS","id":{"authority":"EPSG","code":2056}}""";

    [Theory, InlineData("EPSG:2056"), InlineData("srid:2056"), InlineData("projjson:swiss"), InlineData(Swiss)]
    public async Task The_type_names_the_column_and_its_system(string crs)
    {
        using var plain = new MemoryStream();
        await ParquetSerializer.SerializeAsync(
            [new { name = "Bern", outline = Wkb("POINT(2600000 1200000)") }], plain,
            customMetadata: new Dictionary<string, string> { ["swiss"] = Swiss },
            cancellationToken: TestContext.Current.CancellationToken);

        var map = Load(WithGeometryType(plain.ToArray(), "outline", crs), "towns.parquet");

        Assert.Equal(("EPSG:2056", "Bern (2600000, 1200000)"), (map.View.Crs, map.Summary()));
    }

    /// <summary>The library cannot write the type, so it is put into the footer, in Thrift's compact protocol.</summary>
    private static byte[] WithGeometryType(byte[] file, string column, string crs)
    {
        var footerLength = BitConverter.ToInt32(file, file.Length - 8);
        var footer = file.Length - 8 - footerLength;
        var afterName = footer + file.AsSpan(footer).IndexOf(Utf8(column)) + column.Length;

        // Field 10 is the logical type, its field 17 is GEOMETRY, and that one's field 1 is the system.
        byte[] type = [0x6c, 0x0c, 2 * 17, 0x18, (byte)crs.Length, .. Utf8(crs), 0, 0];
        var length = BitConverter.GetBytes(footerLength + type.Length);
        return [.. file[..afterName], .. type, .. file[afterName..^8], .. length, .. "PAR1"u8];
    }
}
