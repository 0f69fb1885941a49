using System.Text.Json;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>Reads nested coordinate arrays without knowing the geometry's type, which may come after them.</summary>
internal sealed class GeoJsonCoordinates(string file, ReadContext context)
{
    private const int DeepestLevel = 4;

    private readonly List<double[]> paths = [];
    private readonly List<double[][]> parts = [];

    // Not a List<double>, which has no precompiled code and would run unoptimised for the whole of a short run.
    private double[] numbers = new double[1024];
    private int filled;

    /// <summary>A number, also one in quotes. Null for anything else.</summary>
    public static double? Number(ref JsonTokens json) => json.TokenType switch
    {
        JsonTokenType.Number => JsonNumber.Read(ref json),
        JsonTokenType.String => FieldValue.Parse(json.GetString()),
        _ => null,
    };

    /// <param name="depth">0 for no positions, 1 for a position, 2 for a list of them, and so on.</param>
    public double[][][] Read(ref JsonTokens json, out int depth)
    {
        if (json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.Null))
            throw new FormatException("\"coordinates\" must be an array.");
        depth = json.TokenType == JsonTokenType.Null ? 0 : ReadArray(ref json, 1);
        double[][][] result = depth switch
        {
            0 => [],
            1 => [[[numbers[0], numbers[1]]]],
            2 => [[paths[0]]],
            _ => parts.ToArray(),
        };
        filled = 0;
        paths.Clear();
        parts.Clear();
        return result;
    }

    private int ReadArray(ref JsonTokens json, int level)
    {
        if (level > DeepestLevel)
            throw new FormatException("the coordinates are nested too deeply for any geometry.");
        json.Read();
        if (json.TokenType == JsonTokenType.EndArray)
            return 0;
        if (json.TokenType != JsonTokenType.StartArray)
            return ReadPosition(ref json);

        var inner = 0;
        for (; json.TokenType != JsonTokenType.EndArray; json.Read())
        {
            var depth = json.TokenType == JsonTokenType.StartArray ? ReadArray(ref json, level + 1) : -1;
            if (depth < 0 || (depth > 0 && inner > 0 && depth != inner))
                throw new FormatException("the coordinates are nested unevenly.");
            inner = Math.Max(inner, depth);
        }

        if (inner == 1)
        {
            paths.Add(numbers[..filled]);
            filled = 0;
        }
        else if (inner == 2)
        {
            parts.Add(paths.ToArray());
            paths.Clear();
        }
        return inner == 0 ? 0 : inner + 1;
    }

    // Heights and measures are dropped. A position with a blank in it counts as none.
    private int ReadPosition(ref JsonTokens json)
    {
        var x = Ordinate(ref json);
        json.Read();
        if (json.TokenType == JsonTokenType.EndArray)
            throw new FormatException("a position needs two numbers.");
        var y = Ordinate(ref json);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            json.Skip();
        if (double.IsNaN(x) || double.IsNaN(y))
            return 0;

        context.CountVertices(file, 1);
        if (filled == numbers.Length)
            Array.Resize(ref numbers, 2 * filled);
        numbers[filled++] = x;
        numbers[filled++] = y;
        return 1;
    }

    private static double Ordinate(ref JsonTokens json)
    {
        if (json.TokenType == JsonTokenType.Number)
            return JsonNumber.Read(ref json);
        var text = json.TokenType == JsonTokenType.String ? json.GetString() : null;
        return json.TokenType == JsonTokenType.Null || (text is not null && FieldValue.IsBlank(text))
            ? double.NaN
            : Number(ref json) ?? throw new FormatException(
                $"a coordinate must be a number{(text is null ? "" : $", not '{ReadContext.Shorten(text)}'")}.");
    }
}
