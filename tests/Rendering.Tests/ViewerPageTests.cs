using System.Text;
using System.Text.Json;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class ViewerPageTests
{
    [Theory]
    [InlineData("</script><!--<script>")]
    [InlineData("\"Quoted\" \\ \u0002 </script>")]
    [InlineData("{script} {data} Töölö")]
    public void A_name_comes_back_from_the_page_s_data(string name)
    {
        var bytes = Result(Map([Straight(name, 200, 100)])).Bytes("index.html");

        var page = Encoding.UTF8.GetString(bytes);
        var start = page.IndexOf("{\"title\"", StringComparison.Ordinal);
        using var data = JsonDocument.Parse(page[start..page.IndexOf('<', start)]);
        var label = data.RootElement.GetProperty("labels")[0];
        Assert.Equal(name, label.GetProperty("text").GetString());
    }
}
