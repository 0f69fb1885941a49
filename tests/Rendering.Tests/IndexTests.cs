using System.Text;
using MapLabel.Rendering.Indexing;

namespace MapLabel.Rendering.Tests;

public class IndexTests
{
    [Fact]
    public void Rows_from_many_runs_come_in_one_order_and_each_once()
    {
        var numbers = Enumerable.Range(1, 200).ToArray();
        using var index = new NameIndex(rowsInRun: 7);
        foreach (var page in new[] { 10, 2, 10 })
        {
            new Random(page).Shuffle(numbers);
            Array.ForEach(numbers, number => index.Add(new IndexRow($"Lot {number}", page, Column: 0, Row: 0)));
        }

        var expected = numbers.Order().SelectMany(number => new[] { ($"Lot {number}", 2), ($"Lot {number}", 10) });
        Assert.Equal(expected, index.Rows().Select(row => (row.Text, row.Page)));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+358", "'+358")]
    [InlineData("-x", "'-x")]
    [InlineData("@home", "'@home")]
    [InlineData("=A(\"b\",1)", "\"'=A(\"\"b\"\",1)\"")]
    [InlineData("x;=1", "\"x;=1\"")]
    [InlineData("Töölö-Ost", "Töölö-Ost")]
    public void A_name_stays_text_in_a_spreadsheet(string name, string cell)
    {
        using var csv = new MemoryStream();

        IndexCsv.Write([new IndexRow(name, Page: 3, Column: 1, Row: 11)], csv);

        Assert.Equal($"text,page,square\n{cell},3,B12\n", Encoding.UTF8.GetString(csv.ToArray()));
    }
}
