using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Tests.Shaping;

public class LanguageTests
{
    [Theory]
    [InlineData("Großer Fluß", null, "GROSSER FLUSS")]
    [InlineData("Fatih", null, "FATIH")]
    [InlineData("Fatih", "tr", "FATİH")]
    [InlineData("Şişli Bağları", null, "ŞİŞLİ BAĞLARI")]
    [InlineData("Iğdir", "en", "IĞDIR")]
    [InlineData("Άγιος Νικόλαος", null, "ΑΓΙΟΣ ΝΙΚΟΛΑΟΣ")]
    [InlineData("Μάιος", null, "ΜΑΪΟΣ")]
    [InlineData("Oﬃce ŉ Besançon", null, "OFFICE ʼN BESANÇON")]
    [InlineData("თბილისი", null, "თბილისი")]
    public void Capitals_follow_the_language(string name, string? language, string capitals) =>
        Assert.Equal(capitals, Capitals.Of(name, language));

    [Theory]
    [InlineData("骨", null, "Noto Sans SC")]
    [InlineData("骨", "ja", "Noto Sans JP")]
    [InlineData("骨", "zh-Hant", "Noto Sans TC")]
    [InlineData("骨", "zh-TW", "Noto Sans TC")]
    [InlineData("骨", "ko", "Noto Sans KR")]
    [InlineData("서울", null, "Noto Sans KR")]
    [InlineData("东", "ja", "Noto Sans SC")]
    public void Han_characters_take_the_bundled_forms_of_their_language(string name, string? language, string family)
    {
        var shaped = FontLibrary.Bundled.For(new LabelStyle { Language = language, Bold = true }).Shape(name);

        Assert.False(shaped.Metrics.HasMissingGlyph);
        Assert.All(shaped.Glyphs, glyph => Assert.Equal(family, glyph.Face.Family));
    }

    [Theory]
    [InlineData("渋谷駅 代々木公園 スクランブル交差点 Shibuya", "ja")]
    [InlineData("上海大学 图书馆 东门 すき家", null)]
    [InlineData("臺北車站 大安區 中山路", "zh-Hant")]
    [InlineData("Kadıköy Fatih Beşiktaş Şişli", "tr")]
    [InlineData("Paris London Berlin Wien Roma Oslo Bern İzmir", null)]
    public void A_map_s_names_tell_its_language(string names, string? language)
    {
        var census = new Languages();

        foreach (var name in Enumerable.Repeat(names.Split(' '), 10).SelectMany(some => some))
            census.Count(name);

        Assert.Equal(language, census.Guess());
    }
}
