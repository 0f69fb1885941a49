using System.Globalization;
using MapLabel.Formats.Scratch;
using MapLabel.Rendering.Web.Glyphs;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// A label's properties in its fragment, each as its key and its value. A value is the message that a vector tile has
/// for it. Only fonts and spellings must wait for the alphabets of the whole map.
/// </summary>
internal sealed class TileProperties
{
    /// <summary>Beyond this, a browser's numbers lose digits.</summary>
    private const double LargestExact = 9e15;

    // The fields of a value's message.
    private const int TextField = 1;
    private const int FractionField = 3;
    private const int WholeField = 5;
    private const int FlagField = 7;

    // No message begins with these bytes.
    private const byte FontMark = 0;
    private const byte SpellingMark = 1;

    private readonly ByteWriter value = new();

    public static object NumberOrText(string id) =>
        double.TryParse(id, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < LargestExact ? number : id;

    /// <param name="given">A text, a number, a flag, a font or a spelling. Null leaves the property out.</param>
    public void Write(ByteWriter to, string key, object? given)
    {
        if (given is null)
            return;

        to.Text(key);
        to.Bytes(Packed(given));
    }

    /// <summary>Ends a label's properties.</summary>
    public static void End(ByteWriter to)
    {
        to.Bytes([]);
        to.Bytes([]);
    }

    /// <summary>The message for a value in a fragment. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> MessageOf(ArraySegment<byte> packed, List<Alphabet> alphabets)
    {
        if (packed[0] is not (FontMark or SpellingMark))
            return packed;

        var from = new ByteReader(packed[1..]);
        var alphabet = AlphabetOf(new FontKey(from.Key()), alphabets);
        if (packed[0] == FontMark)
            return Packed(alphabet.Title);

        var letters = new ulong[from.Count()];
        for (var i = 0; i < letters.Length; i++)
            letters[i] = from.Unsigned();
        return Packed(alphabet.TextOf(letters));
    }

    /// <summary>It is valid until the next call.</summary>
    public ReadOnlySpan<byte> MessageOf(double number)
    {
        value.Clear();
        if (double.IsInteger(number) && number >= 0)
            value.Field(WholeField, (ulong)number);
        else
            value.Field(FractionField, number);
        return value.Written;
    }

    private static Alphabet AlphabetOf(FontKey font, List<Alphabet> alphabets) => alphabets.Find(each => each.Key == font)!;

    private ReadOnlySpan<byte> Packed(object given)
    {
        value.Clear();
        switch (given)
        {
            case string text:
                value.Field(TextField, text);
                break;
            case double number:
                return MessageOf(number);
            case FontKey font:
                value.Byte(FontMark);
                value.Key(font.Face);
                break;
            case Spelling spelling:
                value.Byte(SpellingMark);
                value.Key(spelling.Font.Face);
                value.Count(spelling.Letters.Length);
                Array.ForEach(spelling.Letters, value.Unsigned);
                break;
            default:
                value.Field(FlagField, given is true ? 1UL : 0);
                break;
        }

        return value.Written;
    }
}
