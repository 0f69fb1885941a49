using System.Text;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Text is read through a window of 64 kB, so every kind of token is moved across its edge, a byte at a time.</summary>
public class StreamingTests
{
    private const int Window = 1 << 16;

    [Fact]
    public void GeoJson_reads_the_same_wherever_the_window_ends()
    {
        var json = "/* a */ // b\n" + Town("Żółw \\\"東\\\" \\u00e9", 8.123456, -47.5, ",\"open\":true");
        for (var shift = 0; shift <= json.Length + 8; shift++)
            Assert.Equal("Żółw \"東\" é (8.1235, -47.5)", Load($"[{new string(' ', Window - shift)}{json}]").Summary());
    }

    [Fact]
    public void A_table_reads_the_same_wherever_the_window_ends()
    {
        const string Rows = "\"Żółw, \"\"東\"\"\",8.5,47\r\nPlain,9,48\r\n";
        for (var shift = 0; shift <= Rows.Length + 30; shift++)
        {
            var map = Load($"name,x,y\r\n{new string(' ', Window - shift)}{Rows}", name: "a.csv");
            Assert.Equal("Żółw, \"東\" (8.5, 47); Plain (9, 48)", map.Summary());
        }
    }

    [Fact]
    public void A_value_may_be_longer_than_the_window()
    {
        var note = new string('é', 3 * Window);

        Assert.Equal(note, Load(Town("A", 1, 1, $",\"note\":\"{note}\"")).Only().Fields["note"]);
        Assert.Equal(note, Load($"name,x,y,note\nA,1,1,\"{note}\"", name: "a.csv").Only().Fields["note"]);
    }

    [Fact]
    public void A_fault_far_into_a_file_is_named_by_its_line_and_column()
    {
        var towns = string.Concat(Enumerable.Repeat(Town("Zürich", 8, 47) + "\n", 5000));

        Assert.Contains("line 5001, column 6", Refusal(() => Load(towns + "{\"é\" 1}")));
        Assert.Contains("line 5001, column 2", Refusal(() => Load([.. Encoding.UTF8.GetBytes(towns + "{"), 0xff], "a.geojson")));
    }

    [Fact]
    public void OpenStreetMap_elements_may_come_in_any_order_and_twice()
    {
        const string Street = "<way id='7'><nd ref='2'/><nd ref='1'/><tag k='highway' v='primary'/><tag k='name' v='A'/></way>";
        const string Skeleton = "<way id='7'><nd ref='2'/><nd ref='1'/></way>";
        const string Nodes = "<node id='2' lon='1' lat='1'/><node id='1' lon='1.01' lat='1'/>";

        Assert.Equal("A (1, 1)", Load($"<osm>{Street}{Street}{Nodes}{Skeleton}{Nodes}</osm>", name: "a.osm").Summary());
    }
}
