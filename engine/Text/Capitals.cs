using System.Globalization;
using System.Text;

namespace MapLabel.Engine.Text;

/// <summary>Sets a name in capitals, by Unicode's full mappings and the rules of its language. .NET alone maps letter for letter.</summary>
internal static class Capitals
{
    private const string StressedGreek = "ΆΈΉΊΌΎΏ";
    private const string PlainGreek = "ΑΕΗΙΟΥΩ";

    /// <param name="language">Null goes by the name's own letters.</param>
    public static string Of(string text, string? language)
    {
        var dotsItsI = language is null
            ? text.AsSpan().ContainsAny(Languages.TurkishLetters)
            : Languages.Is(language, "tr") || Languages.Is(language, "az");
        if (!dotsItsI && Ascii.IsValid(text))
            return text.ToUpperInvariant();

        var capitals = new StringBuilder(text.Length + 2);
        var before = ' ';
        foreach (var letter in text.EnumerateRunes())
        {
            if (!letter.IsBmp)
                capitals.Append(Rune.ToUpperInvariant(letter).ToString());
            else
                capitals.Append(dotsItsI && letter.Value == 'i' ? "İ" : Special((char)letter.Value) ?? Plain((char)letter.Value, before));
            before = letter.IsBmp ? (char)letter.Value : ' ';
        }

        return capitals.ToString();
    }

    private static string? Special(char letter) => letter switch
    {
        'ß' => "SS",
        'ı' => "I",
        'ſ' => "S",
        'ŉ' => "ʼN",
        'ǰ' => "J\u030C",
        'ẖ' => "H\u0331",
        'ẗ' => "T\u0308",
        'ẘ' => "W\u030A",
        'ẙ' => "Y\u030A",
        'ΐ' => "Ϊ",
        'ΰ' => "Ϋ",
        'և' => "ԵՎ",
        >= 'ﬀ' and <= 'ﬆ' => "FF FI FL FFI FFL ST ST".Split(' ')[letter - 'ﬀ'],

        // Georgian has no capitals on maps.
        >= '\u10D0' and <= '\u10FF' => letter.ToString(),
        _ => null,
    };

    /// <summary>Greek capitals lose their stress marks. Where one kept two vowels apart, the second takes a diaeresis instead.</summary>
    private static string Plain(char letter, char before)
    {
        var capital = char.ToUpperInvariant(letter);
        if (letter == '\u0301' && before is >= 'Ά' and <= 'ώ')
            return "";
        if (StressedGreek.IndexOf(capital) is >= 0 and var vowel)
            return PlainGreek[vowel].ToString();

        var first = char.ToUpperInvariant(before);
        if (capital == 'Ι' && first is 'Ά' or 'Έ' or 'Ό' or 'Ύ')
            return "Ϊ";
        return capital == 'Υ' && first is 'Ά' or 'Έ' or 'Ή' or 'Ό' ? "Ϋ" : capital.ToString(CultureInfo.InvariantCulture);
    }
}
