using System.Buffers;

namespace MapLabel.Engine.Text;

/// <summary>The languages that change how text is set, and the guess at a map's from all its names.</summary>
internal sealed class Languages
{
    /// <summary>Only Turkish, Azerbaijani and their kin have these.</summary>
    public const string TurkishLetters = "ıİğĞ";

    /// <summary>Common in place names, and written otherwise both in Japan and on the Chinese mainland.</summary>
    private static readonly SearchValues<char> TraditionalSigns =
        SearchValues.Create("區灣臺縣鄉國學號會醫體廣關發觀舊寶雙邊鐵龜綠黃溫讀營檢處辦聯");

    /// <summary>Common in place names, and written otherwise both in Japan and in Taiwan.</summary>
    private static readonly SearchValues<char> SimplifiedSigns =
        SearchValues.Create("东门县镇乡龙广场园馆业华汉兴宁阳长马桥车银电楼苏济关");

    /// <summary>The share of a script's names that must bear a language's marks.</summary>
    private const double Evident = 0.05;
    private const double EvidentlyTurkish = 0.15;

    private long names, han, japanese, korean, traditional, simplified, turkish;

    /// <summary>Whether a tag such as zh-Hant-TW has this language.</summary>
    public static bool Is(string tag, string language) => tag.Split('-')[0].Equals(language, StringComparison.OrdinalIgnoreCase);

    /// <summary>The letters that end the name of the Noto family with this language's forms of Han characters.</summary>
    public static string HanRegionOf(string? tag) => tag?.ToLowerInvariant().Split('-') switch
    {
        ["ja", ..] => "JP",
        ["ko", ..] => "KR",
        ["zh" or "yue", "hant" or "tw" or "hk" or "mo", ..] or ["yue"] => "TC",
        _ => "SC",
    };

    /// <summary>The language that a name's own script shows, if it is one with forms of its own.</summary>
    public static string? ShownBy(ReadOnlySpan<char> name) =>
        name.HasAnyBetween('\u3041', '\u30FA') ? "ja" : name.HasAnyBetween('\uAC00', '\uD7A3') ? "ko" : null;

    public void Count(string name)
    {
        names++;
        if (!name.HasAnyBetween('\u0100', char.MaxValue))
            return;

        var shown = ShownBy(name);
        han += shown is not null || name.AsSpan().HasAnyBetween('\u4E00', '\u9FFF') ? 1 : 0;
        japanese += shown == "ja" ? 1 : 0;
        korean += shown == "ko" ? 1 : 0;
        traditional += name.AsSpan().ContainsAny(TraditionalSigns) ? 1 : 0;
        simplified += name.AsSpan().ContainsAny(SimplifiedSigns) ? 1 : 0;
        turkish += name.AsSpan().ContainsAny(TurkishLetters) ? 1 : 0;
    }

    /// <summary>Null unless the names so far make one evident.</summary>
    public string? Guess()
    {
        (long Count, string? Tag)[] marked = [(simplified, null), (japanese, "ja"), (korean, "ko"), (traditional, "zh-Hant")];
        var (count, tag) = marked.MaxBy(language => language.Count);
        if (count > Evident * han)
            return tag;

        // A few names say little about the others.
        const int LeastNames = 20;
        return names >= LeastNames && turkish > EvidentlyTurkish * names ? "tr" : null;
    }
}
