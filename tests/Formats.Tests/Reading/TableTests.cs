using MapLabel.Engine.Maps;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class TableTests
{
    [Theory]
    [InlineData("name,lon,lat\nSão Paulo,-46.625,-23.55\n")]
    [InlineData("\uFEFF Name ; LAT ; Longitude \r\n São Paulo ;-23,55;-46,625\r\n;;\r\n")]
    [InlineData("sep=;\nname;x;y\nSão Paulo;\u221246,625;-23,55")]
    [InlineData("Towns by latitude, longitude\n\n,,\nname,lat,lng\n\n\"São Paulo\",\"-23,55\",\"-46,625\",\n")]
    [InlineData("name\tdecimalLatitude\tdecimalLongitude\theight\rSão Paulo\t-23.55\t-46.625\t760\r")]
    [InlineData("name,lat,lon\nSão Paulo,23°33'00\"S,46°37'30\"W\n")]
    [InlineData("name|Lat (WGS84)|Lon (WGS84)\nSão Paulo|S 23° 33.0′|-46:37:30\n")]
    [InlineData("name,lon,lat\n,degrees_east,(°)\nSão Paulo,－４６．６２５,-23.55\n")]
    [InlineData("WKT,name\n\"POINT ZM (-46.625 -23.55 760 1)\",São Paulo\n")]
    [InlineData("name;where\nSão Paulo;\"SRID=4326;POINT(-46.625 -23.55)\"")]
    [InlineData("name,geom\nSão Paulo,0101000020E610000000000000005047C0CDCCCCCCCC8C37C0\n")]
    public void A_table_as_saved_or_typed_gives_the_clean_result(string text)
    {
        var map = Load(text, name: "towns.txt");

        Assert.Equal("São Paulo (-46.625, -23.55)", map.Summary());
        Assert.Empty(map.Catalog.Notes);
    }

    [Theory]
    [InlineData("windows-1252", "Zürich,São Paulo,Besançon")]
    [InlineData("windows-1250", "Łódź,Wrocław,Białystok")]
    [InlineData("windows-1251", "Москва,Санкт-Петербург,Новосибирск,Екатеринбург,Нижний Новгород")]
    [InlineData("shift_jis", "さいたま市,東京都の千代田区,いわき市,つくばみらい市,ひたちなか市")]
    public void A_code_page_is_guessed_aloud_or_given(string encoding, string names)
    {
        var bytes = Encode("name,x,y\n" + string.Concat(names.Split(',').Select(name => $"{name},1,2\n")), encoding);

        var (guessed, given) = (Load(bytes, "t.csv"), Load(bytes, "t.csv", new() { Encoding = encoding }));

        Assert.Equal(names.Split(','), guessed.Scene.Features.Select(feature => feature.Text));
        guessed.AssertNoted("--encoding");
        Assert.Equal(guessed.Summary(), given.Summary());
        Assert.Empty(given.Catalog.Notes);
    }

    [Fact]
    public void Quotes_hold_separators_and_breaks_and_numbers_keep_their_look()
    {
        const string Table = "name,x,y,rank\n\"A, \"\"B\"\"\nC\",1,1,3\n007,2,2\n1.10,3,3\nNowhere,,NA\n";

        var map = Load(Table, name: "t.csv");

        Assert.Equal(["A, \"B\"\nC", "007", "1.10"], map.Scene.Features.Select(feature => feature.Text));
        Assert.Equal(3.0, map.Scene.Features[0].Fields["rank"]);
        Assert.Equal("Nowhere", Assert.Single(Skipped(Table, name: "t.csv")).Text);
    }

    [Fact]
    public void Wkt_gives_areas_and_chosen_columns_give_points()
    {
        Assert.Equal(FeatureKind.Area, Load("name,geometry\nA,\"POLYGON((0 0,1 0,1 1))\"", name: "t.csv").Only().Kind);
        Assert.Equal("A (600000.5, 200000)",
            Load("name;b;a\nA;200 000;600.000,5", new() { XField = "A", YField = "b", Crs = "21781" }, "t.csv").Summary());
    }

    [Theory]
    [InlineData("Bad,unknown,unknown", "'Bad' (line 11): lon is 'unknown'")]
    [InlineData("Bad,50,NaN", "'Bad' (line 11): it has no geometry")]
    [InlineData("Bad, Germany,50,10", "'Bad' (line 11): the row has 4 cells")]
    [InlineData("Bad,10°E,50°N", "'Bad' (line 11): a longitude is marked N")]
    [InlineData("Bad,-9999,-9999", "(-9999, -9999) is not a longitude and a latitude")]
    [InlineData("Bad,101,50", "(50, 101) is not a longitude and a latitude")]
    public void A_bad_row_among_good_ones_is_skipped_and_named(string row, string note)
    {
        var table = $"name,lat,lon\n{Wells(9)}{row}\n";

        var map = Load(table, name: "t.csv");

        Assert.Equal(Load($"name,lat,lon\n{Wells(9)}", name: "t.csv").Summary(), map.Summary());
        Assert.Equal("Bad", Assert.Single(Skipped(table, name: "t.csv")).Text);
        map.AssertNoted("t.csv: skipped 1 row. 'Bad'");
        map.AssertNoted(note);
    }

    [Theory]
    [InlineData("Bad,north,east\n", 9, "line 11: lon is 'east', which is neither a number nor degrees and minutes. In all, 9 of 18")]
    [InlineData("Bad,5334000,691000\n", 9, "--crs")]
    [InlineData("Tokyo,139.7,35.7\n", 3, "--swap-xy")]
    public void Many_bad_rows_refuse_the_table(string row, int count, string words)
    {
        var table = $"name,lat,lon\n{Wells(9)}{string.Concat(Enumerable.Repeat(row, count))}";

        Assert.Contains(words, Refusal(() => Load(table, name: "t.csv")));
    }

    [Fact]
    public void The_note_on_rows_with_ids_is_the_same_in_any_order()
    {
        List<string> rows = ["0,A,1,1", .. Enumerable.Range(1, 20).Select(id => $"{id},Lost {id},,")];
        string NoteOn(IEnumerable<string> lines) =>
            Assert.Single(Load($"id,name,x,y\n{string.Join('\n', lines)}", name: "t.csv").Catalog.Notes);

        Assert.StartsWith("t.csv: skipped 20 rows. 'Lost 1' (feature 1)", NoteOn(rows));
        Assert.Equal(NoteOn(rows), NoteOn(Enumerable.Reverse(rows)));
    }

    [Theory]
    [InlineData("name,x,y\nA,1,2\n\nB,east,2", "t.csv, line 4: x is 'east'")]
    [InlineData("name,x,y\nBonn, Germany,1,2", "line 2: the row has 4 cells")]
    [InlineData("name,x,y\nA,1,2\n\"B,1,2\nC,1,2", "line 3: a quote")]
    [InlineData("name,x,y\nA,\"512,345\",\"2,1\"", "thousands")]
    [InlineData("name,lon,lat\nA,48°N,11°E", "--swap-xy")]
    [InlineData("name,x,y\nA,691000,5334000", "--crs")]
    [InlineData("name,from_lat,from_lon,to_lat,to_lon\nA,1,2,3,4", "--x-field")]
    [InlineData("name,street\nA,High Street", "--x-field")]
    [InlineData("name,wkt\nA,POINT(1 x)", "line 2")]
    public void What_is_broken_or_ambiguous_is_refused_with_its_remedy(string text, string words) =>
        Assert.Contains(words, Refusal(() => Load(text, name: "t.csv")));

    private static string Wells(int count) =>
        string.Concat(Enumerable.Range(1, count).Select(i => $"Well {i},50.{i},10.{i}\n"));
}
