using System.Globalization;
using MapLabel.Formats.Scratch;
using MapLabel.Rendering.Web.Glyphs;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// A label's properties in its fragment: texts, numbers, flags, fonts and spellings. Null leaves one out.
/// </summary>
internal sealed class TileProperties
{
    /// <summary>Beyond this, a browser's numbers lose digits.</summary>
    private const double LargestExact = 9e15;

    private readonly ByteWriter one = new();

    private enum Sort { Text, Number, Flag, Font, Spelling }

    public static object NumberOrText(string id) =>
        double.TryParse(id, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < LargestExact ? number : id;

    /// <summary>Each property has its length before it, so that a tile can know it again without reading it.</summary>
    public void Write(ByteWriter to, string key, object? value)
    {
        if (value is null)
            return;

        one.Clear();
        one.Text(key);
        Write(one, value);
        to.Bytes(one.Written);
    }

    /// <param name="alphabets">Those of the whole map, by which fonts and spellings become texts.</param>
    public static (string Key, object Value) Read(ArraySegment<byte> property, List<Alphabet> alphabets)
    {
        var from = new ByteReader(property);
        return (from.Text(), (Sort)from.Byte() switch
        {
            Sort.Text => from.Text(),
            Sort.Number => from.Number(),
            Sort.Font => ReadFont(from, alphabets).Name.ToString(),
            Sort.Spelling => ReadSpelling(from, alphabets),
            _ => from.Flag(),
        });
    }

    private static void Write(ByteWriter to, object value)
    {
        switch (value)
        {
            case string text:
                to.Byte((int)Sort.Text);
                to.Text(text);
                break;
            case double number:
                to.Byte((int)Sort.Number);
                to.Number(number);
                break;
            case FontKey font:
                to.Byte((int)Sort.Font);
                to.Key(font.Face);
                break;
            case Spelling spelling:
                to.Byte((int)Sort.Spelling);
                to.Key(spelling.Font.Face);
                to.Count(spelling.Letters.Length);
                Array.ForEach(spelling.Letters, to.Unsigned);
                break;
            default:
                to.Byte((int)Sort.Flag);
                to.Flag(value is true);
                break;
        }
    }

    private static Alphabet ReadFont(ByteReader from, List<Alphabet> alphabets)
    {
        var key = new FontKey(from.Key());
        return alphabets.First(alphabet => alphabet.Key == key);
    }

    private static string ReadSpelling(ByteReader from, List<Alphabet> alphabets)
    {
        var alphabet = ReadFont(from, alphabets);
        var letters = new ulong[from.Count()];
        for (var i = 0; i < letters.Length; i++)
            letters[i] = from.Unsigned();
        return alphabet.TextOf(letters);
    }
}
