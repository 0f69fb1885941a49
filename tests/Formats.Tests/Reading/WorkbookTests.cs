using MapLabel.Engine.StyleSheets;
using static MapLabel.Formats.Tests.Reading.ExchangeFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public sealed class WorkbookTests
{
    [Theory]
    [InlineData(2134, "00000", "02134", "02134")]
    [InlineData(21341234, "00000\\-0000", "02134-1234", "02134-1234")]
    [InlineData(7, "\"A-\"000", "A-007", "A-007")]
    [InlineData(1.5, "0.00", "1.50", 1.5)]
    [InlineData(12500, "#,##0\" m\"", "12,500 m", 12500.0)]
    [InlineData(0.125, "0.0%", "12.5%", 0.125)]
    [InlineData(3, ";;;", "3", 3.0)]
    public void Labels_and_codes_read_as_Excel_shows_them_and_other_numbers_stay_exact(
        double number, string format, string label, object field)
    {
        object[] row = [(number, format), (number, format), (8.5432, "0.0"), (47.0, "000")];

        var map = Load(Workbook(("Codes", [["name", "other", "lon", "lat"], row])), "a.xlsx");

        Assert.Equal($"{label} (8.5432, 47)", map.Summary());
        Assert.Equal(field, map.Only().Fields["other"]);
    }

    [Fact]
    public void A_value_under_no_heading_is_noted_however_far_down()
    {
        var towns = Enumerable.Repeat<object[]>(["Ulm", 10, 48], 1500);

        var map = Load(Workbook(("Towns", [["name", "x", "y"], .. towns, ["Bern", 7, 47, "", "check"]])), "a.xlsx");

        Assert.Equal(1501, map.Scene.Features.Count);
        map.AssertNoted("no heading, and are not read: E (from line 1502)");
    }

    [Fact]
    public void A_table_far_down_has_all_its_columns()
    {
        var gap = Enumerable.Repeat<object[]>([], 1500);

        var book = Workbook(("Towns", [["Our towns"], .. gap, ["x", "y", "name"], [10, 48, "Ulm"]]));

        Assert.Equal("Ulm (10, 48)", Load(book, "a.xlsx").Summary());
    }

    [Theory]
    [InlineData("Sheet1", "Sheet1"), InlineData("towns", "towns"), InlineData("rivers", "towns")]
    public void A_style_may_call_the_only_table_by_its_sheet_or_its_file(string called, string layer)
    {
        var style = StyleSheet.FromJson($$"""{"rules": [{"layer": "{{called}}", "bold": true}]}""");
        var book = Workbook(("Sheet1", [["name", "x", "y"], ["Ulm", 10, 48]]));

        Assert.Equal(layer, Load(book, "towns.xlsx", new() { Style = style }).Only().Layer);
    }

    [Fact]
    public void Postcodes_with_a_letter_are_no_rival_to_the_names()
    {
        var book = Workbook(("Orte", [["Ort", "PLZ", "x", "y"], ["Ulm", (89073.0, "\"D-\"00000"), 10, 48]]));

        Assert.Equal("Ulm", Load(book, "a.xlsx").Only().Text);
    }

    [Fact]
    public void Skipped_rows_have_the_numbers_that_Excel_shows()
    {
        var towns = Enumerable.Repeat<object[]>(["Neu\nUlm", 10, 48], 10);

        var map = Load(Workbook(("Towns", [["name", "x", "y"], .. towns, [], ["Lost"], ["Off", 35, 139]])), "a.xlsx");

        map.AssertNoted("'Lost' (line 13): it has no geometry; 'Off' (line 14)");
    }
}
