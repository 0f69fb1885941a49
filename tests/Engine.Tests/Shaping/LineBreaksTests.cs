using MapLabel.Engine.Text;

namespace MapLabel.Engine.Tests.Shaping;

public class LineBreaksTests
{
    [Theory]
    [InlineData("Rio |de  |Janeiro")]
    [InlineData("Aix-|en-|Provence")]
    [InlineData("Biel/|Bienne")]
    [InlineData("Bolzano - |Bozen")]
    [InlineData("A-7 |12/14")]
    [InlineData("St.\u00A0Anton |( Tirol )")]
    [InlineData("東|京|都")]
    [InlineData("渋|谷|「本|町」、|三|丁|目")]
    [InlineData("代々|木|ニュータウン・|センター")]
    [InlineData("ちょっ|と")]
    [InlineData("第|12号")]
    [InlineData("𠮷|野")]
    [InlineData("서울 |특별시")]
    [InlineData("กรุงเทพ\u200B|มหานคร")]
    public void A_name_may_break_only_at_the_bars(string marked)
    {
        var name = marked.Replace("|", "");

        Assert.Equal(marked, LineBreaks.In(name).OrderDescending().Aggregate(name, (text, index) => text.Insert(index, "|")));
    }
}
