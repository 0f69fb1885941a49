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
    [InlineData("東京都|渋谷区")]
    [InlineData("渋谷区立|中央図書館")]
    [InlineData("原宿警察署|原宿交番")]
    [InlineData("中华|人|民|共|和|国|中央")]
    [InlineData("渋谷|「本町」、|三丁目")]
    [InlineData("代々木|ニュータウン・|センター")]
    [InlineData("明治通り|入口")]
    [InlineData("第|12号")]
    [InlineData("𠮷野家|ビル")]
    [InlineData("서울 |특별시")]
    [InlineData("กรุงเทพ\u200B|มหานคร")]
    [InlineData("གཞིས་|ཀ་|རྩེ་|གྲོང་།")]
    [InlineData("ལྷ་|ས། ། |གྲོང")]
    [InlineData("ང༌།")]
    [InlineData("አዲስ፡|አበባ።")]
    [InlineData("ရန်ကုန်၊|မြန်မာ")]
    [InlineData("ភ្នំពេញ។|កម្ពុជា")]
    public void A_name_may_break_only_at_the_bars(string marked)
    {
        var name = marked.Replace("|", "");

        Assert.Equal(marked, LineBreaks.In(name).OrderDescending().Aggregate(name, (text, index) => text.Insert(index, "|")));
    }
}
