using System.Text;

namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// Tells the double-byte code pages by a name or two, which is too little for a detector's statistics. Nearly any pair of bytes is
/// some character in each of them, but only the right page gives the characters that place names are made of.
/// </summary>
internal static class EastAsianPages
{
    private const double LeastShare = 0.5;

    private const string SharedHan =
        "一二三四五六七八九十百千大小中上下左右前后南北西山水河江湖海川溪泉港州市村城路街道里口田林森木石金安平新文天太白青京都家人民公和光明花草"
        + "原野谷坡沙洲池塘寺塔宮堂店站校院所局部府省春秋昌福德永富合成武重深津杭建台吉古高香肥夏拉哈昆元佛莞珠江苏浙徽陵洛"
        + "沈台地心第立行理工商市物博酒茶美洋浦泰清宜常南通徐唐保定包呼特澳日本名屋井松岡阪神奈崎沖横浜札幌仙宿藤竹桃基隆嘉雄";

    private const string Simplified = "东门县镇乡龙广场园馆业华汉兴宁阳长马桥车银电楼济关区国学医庆连厦郑兰乌鲁齐萨尔滨贵云无锡温岛湾岭庄头黄凤丰宝义圳机饭宫厂岗";
    private const string Traditional = "東門縣鎮鄉龍廣場園館業華漢興寧陽長馬橋車銀電樓濟關區國學醫慶連蘭雲島灣嶺莊頭黃鳳豐寶義臺蓮栗彰化投屏";
    private const string Japanese = "東門県町駅区国学広島園館長馬橋沢渋鹿児熊丁目戸賀良葉岐阜静滋媛知佐分形岩手秋茨群埼玉潟梨愛歌鳥取根";

    private const string Korean =
        "서울부산대구인천광주전세종수원성남고양용창청안포항제강릉춘경기도시군동읍면리로길역교학공국한중북신정화진영해김평여순목익마거통속초문"
        + "가나다라사아자하호계곡관금명미백봉상석선소송암야연오우운월유은의이일장조지충태파함현홍흥당덕단민복본빌점센터";

    private static readonly (int Page, string Usual)[] Pages =
        [(936, SharedHan + Simplified), (950, SharedHan + Traditional), (932, SharedHan + Japanese), (949, Korean)];

    /// <summary>Null unless one page reads the text better than all others.</summary>
    public static Encoding? Likeliest(byte[] sample)
    {
        var ranked = Pages.Select(each => (each.Page, Share: ShareOfUsual(sample, each.Page, each.Usual)))
            .OrderByDescending(each => each.Share).ToList();
        return ranked[0].Share >= LeastShare && ranked[0].Share > ranked[1].Share ? Encoding.GetEncoding(ranked[0].Page) : null;
    }

    private static double ShareOfUsual(byte[] sample, int page, string usual)
    {
        const char Unreadable = '\uFFFD';
        var text = Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback($"{Unreadable}"))
            .GetString(sample);
        var foreign = text.Where(sign => !char.IsAscii(sign)).ToList();
        bool IsUsual(char sign) => usual.Contains(sign) || (page == 932 && sign is >= 'ぁ' and <= 'ー');
        return foreign.Count < 2 || foreign.Contains(Unreadable) ? 0 : (double)foreign.Count(IsUsual) / foreign.Count;
    }
}
