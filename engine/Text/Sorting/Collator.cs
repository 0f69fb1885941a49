using System.Globalization;
using System.Text;
using HarfBuzzSharp;

namespace MapLabel.Engine.Text.Sorting;

/// <summary>
/// Sorts names as an index of their language does: word by word, with numbers by their value, and by letters before
/// accents and case. HarfBuzz takes letters apart, so the order is the same on every machine. For one thread.
/// </summary>
internal sealed class Collator
{
    /// <summary>In their order. Any other sign follows them, and all come before digits and letters.</summary>
    private const string Punctuation = " _-–—,;:!¡?¿.…·'‘’\"“”«»()[]{}@*/\\&#%`´^°+<=>|~$£€";

    // A letter's weight leaves room for those that a language sorts after it.
    private const int Spacing = 16;
    private const int FirstSign = 0x100;
    private const int FirstDigit = 0x120000;
    private const int FirstLetter = 0x200000;
    private const int FirstAfterLatin = FirstLetter + Scripts.FirstAfterLatin * Spacing;
    private const int AllLetters = 0x110000 * Spacing;

    /// <summary>The accent of a letter that Unicode does not take apart. It follows all real accents.</summary>
    private const char Variant = Scripts.FirstAfterLatin;

    /// <summary>In their order.</summary>
    private const string Accents = "\u0301\u0300\u0306\u0302\u030C\u030A\u0308\u030B\u0303\u0307";

    private const int LongestLetter = 3;

    private static readonly Dictionary<int, string> Spelt = new()
    {
        { 'ß', "ss" }, { 'æ', "ae" }, { 'œ', "oe" }, { 'ĳ', "ij" }, { 'ø', "o" }, { 'ł', "l" }, { 'đ', "d" },
        { 'ð', "d" }, { 'ħ', "h" }, { 'ς', "σ" }, { 'ґ', "г" }, { 'ª', "a" }, { 'º', "o" },
    };

    private readonly Dictionary<string, Element> own = [];
    private readonly Dictionary<int, string> initials = [];
    private readonly List<Element> elements = [];
    private readonly bool hasDotlessI;
    private readonly bool putsLatinLast;

    /// <param name="language">A tag such as <c>sv-FI</c>. One that is not known gets the common order.</param>
    public Collator(string? language)
    {
        var alphabet = Alphabet.Of(language);
        hasDotlessI = alphabet?.Language is "tr" or "az";
        putsLatinLast = alphabet?.PutsLatinLast ?? false;
        foreach (var chain in Alphabet.CommonOrder.Split(' '))
            AddChain(chain, skipped: 0);
        foreach (var chain in alphabet?.Order.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
            AddChain(chain, skipped: Spacing / 2);
    }

    /// <summary>Compared by their codes, keys are in the names' order. Only equal names share one.</summary>
    public string KeyOf(string name)
    {
        Split(name);
        var key = new StringBuilder();
        foreach (var element in elements)
        {
            var isDeferred = putsLatinLast && element.Weight is >= FirstLetter and < FirstAfterLatin;
            var weight = isDeferred ? element.Weight + AllLetters : element.Weight;
            key.Append((char)(1 + (weight >> 14))).Append((char)(weight & 0x3FFF));
        }

        key.Append('\0');
        foreach (var element in elements)
            key.Append((char)element.Accent);
        foreach (var element in elements)
            key.Append(element.IsCapital ? '1' : '0');
        return key.Append(name).ToString();
    }

    /// <summary>The capital that the name is listed under. Null if it starts with no letter of an alphabet.</summary>
    public string? InitialOf(string name)
    {
        const int FirstIdeograph = 0x2E80;
        Split(name);
        if (elements is not [{ Weight: >= FirstLetter and < FirstLetter + FirstIdeograph * Spacing } first, ..])
            return null;

        var letter = initials.GetValueOrDefault(first.Weight)
            ?? char.ConvertFromUtf32((first.Weight - FirstLetter) / Spacing);
        return Capitals.Of(letter[..1], hasDotlessI ? "tr" : null) + letter[1..];
    }

    private static int WeightOf(int letter) => FirstLetter + letter * Spacing;

    /// <summary>An accent and its letter become one character, since that is how alphabets list them.</summary>
    private static string Composed(string name)
    {
        if (Ascii.IsValid(name))
            return name;

        var composed = new StringBuilder();
        foreach (var sign in name)
        {
            var isMark = composed.Length > 0 && char.GetUnicodeCategory(sign) == UnicodeCategory.NonSpacingMark;
            if (isMark && UnicodeFunctions.Default.TryCompose(composed[^1], sign, out int both)
                && both <= char.MaxValue)
                composed[^1] = (char)both;
            else
                composed.Append(sign);
        }

        return composed.ToString();
    }

    /// <param name="skipped">The weights after the plain letter that are left to the common order.</param>
    private void AddChain(string chain, int skipped)
    {
        foreach (var (step, group) in chain.Split('<').Index())
        {
            var letters = group.Split('=');
            var weight = WeightOf(chain[0]) + (step == 0 ? 0 : skipped + step);
            initials[weight] = letters[0];
            foreach (var (variant, letter) in letters.Index())
                own[letter] = new Element(weight, variant == 0 ? 0 : Variant + variant);
        }
    }

    private char Small(char sign) => sign switch
    {
        'I' when hasDotlessI => 'ı',
        'İ' => 'i',

        // Katakana is sorted with hiragana.
        >= 'ァ' and <= 'ヶ' => (char)(sign - 'ァ' + 'ぁ'),
        _ => char.ToLowerInvariant(sign),
    };

    private void Split(string name)
    {
        elements.Clear();
        var given = Composed(name);
        var text = string.Concat(given.Select(Small));
        for (var at = 0; at < text.Length;)
        {
            var first = elements.Count;
            var length = char.IsDigit(text[at]) ? AddNumber(text.AsSpan(at)) : AddLetter(text.AsSpan(at));
            if (elements.Count > first && given[at] != text[at])
                elements[first] = elements[first] with { IsCapital = true };
            at += length;
        }
    }

    /// <summary>The count of its digits comes first, so that a longer number is a greater one.</summary>
    private int AddNumber(ReadOnlySpan<char> text)
    {
        var end = 1;
        while (end < text.Length && char.IsDigit(text[end]))
            end++;
        var start = 0;
        while (start < end - 1 && char.GetNumericValue(text[start]) == 0)
            start++;

        elements.Add(new Element(FirstDigit + end - start));
        foreach (var digit in text[start..end])
            elements.Add(new Element(FirstDigit + (int)char.GetNumericValue(digit)));
        return end;
    }

    /// <summary>Returns how many characters it took.</summary>
    private int AddLetter(ReadOnlySpan<char> text)
    {
        for (var length = Math.Min(LongestLetter, text.Length); length > 1; length--)
        {
            if (own.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text[..length], out var letter))
            {
                elements.Add(letter);
                return length;
            }
        }

        // Thai and Lao write some vowels before the consonant that they follow.
        if (text is [(>= 'เ' and <= 'ไ') or (>= 'ເ' and <= 'ໄ'), >= 'ก' and <= 'ຮ', ..])
        {
            Add(new Rune(text[1]));
            Add(new Rune(text[0]));
            return 2;
        }

        Rune.DecodeFromUtf16(text, out var rune, out var taken);
        Add(rune);
        return taken;
    }

    private void Add(Rune rune)
    {
        var category = Rune.GetUnicodeCategory(rune);
        if (own.TryGetValue(rune.ToString(), out var letter))
        {
            elements.Add(letter);
        }
        else if (Spelt.TryGetValue(rune.Value, out var spelling))
        {
            elements.AddRange(spelling.Select(plain => new Element(WeightOf(plain), Variant)));
        }
        else if (!rune.IsAscii && UnicodeFunctions.Default.TryDecompose(rune.Value, out int first, out int second))
        {
            Add(new Rune(first));
            if (second != 0)
                Add(new Rune(second));
        }
        else if (IsAccent(rune, category))
        {
            AddAccent(rune);
        }
        else if (category is not (UnicodeCategory.Format or UnicodeCategory.Control))
        {
            var isLetter = category is <= UnicodeCategory.EnclosingMark;
            elements.Add(new Element(isLetter ? WeightOf(rune.Value) : WeightOfSign(rune)));
        }
    }

    /// <summary>The marks of the scripts from Devanagari to Myanmar are vowels, and count as letters.</summary>
    private static bool IsAccent(Rune rune, UnicodeCategory category) =>
        category == UnicodeCategory.NonSpacingMark && rune.Value is < 0x0900 or > 0x109F;

    private static int WeightOfSign(Rune sign)
    {
        var known = Rune.IsWhiteSpace(sign) ? 0 : Punctuation.IndexOf(sign.ToString(), StringComparison.Ordinal);
        return known >= 0 ? known : FirstSign + sign.Value;
    }

    private void AddAccent(Rune accent)
    {
        if (elements.Count == 0)
            return;

        var known = Accents.IndexOf(accent.ToString(), StringComparison.Ordinal);
        elements[^1] = elements[^1] with { Accent = elements[^1].Accent + (known >= 0 ? known + 1 : accent.Value) };
    }

    private readonly record struct Element(int Weight, int Accent = 0, bool IsCapital = false);
}
