using System.Globalization;
using MapLabel.Formats.Scratch;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>A label's properties in its fragment: texts, numbers and flags. Null leaves one out.</summary>
internal static class TileProperties
{
    /// <summary>Beyond this, a browser's numbers lose digits.</summary>
    private const double LargestExact = 9e15;

    private enum Sort { Text, Number, Flag }

    public static object NumberOrText(string id) =>
        double.TryParse(id, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < LargestExact ? number : id;

    public static void Write(ByteWriter to, List<(string Key, object? Value)> properties)
    {
        to.Count(properties.Count(property => property.Value is not null));
        foreach (var (key, value) in properties.Where(property => property.Value is not null))
        {
            to.Text(key);
            to.Byte((int)(value is string ? Sort.Text : value is double ? Sort.Number : Sort.Flag));
            if (value is string text)
                to.Text(text);
            else if (value is double number)
                to.Number(number);
        }
    }

    public static IEnumerable<(string Key, object Value)> Read(ByteReader from)
    {
        for (var left = from.Count(); left > 0; left--)
        {
            yield return (from.Text(), (Sort)from.Byte() switch
            {
                Sort.Text => from.Text(),
                Sort.Number => from.Number(),
                _ => true,
            });
        }
    }
}
