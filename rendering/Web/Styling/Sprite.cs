using System.Numerics;
using System.Text.Json.Nodes;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Drawing.Png;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The symbols of a web map's points in one picture, with its index, for plain and for dense screens.
/// </summary>
internal sealed class Sprite
{
    public const string Name = "sprite";

    /// <summary>In px. A row ends once it is this wide.</summary>
    private const int RowWidth = 512;
    private const int SamplesPerSide = 4;
    private const int Channels = 4;

    /// <summary>Of a pixel's side: no sample lies farther from its middle.</summary>
    private const double HalfDiagonal = 0.54;

    private readonly List<(string Name, Mark[] Marks, int X, int Y, int Width, int Height)> cells = [];
    private readonly int width = 1;
    private readonly int height = 1;

    public Sprite(StyleNeeds needs)
    {
        var (x, y) = (0, 0);
        foreach (var (name, marks) in needs.Symbols.OrderBy(symbol => symbol.Key, StringComparer.Ordinal))
        {
            var (wide, high) = (SideOf(marks, axis: 0), SideOf(marks, axis: 1));
            if (x >= RowWidth)
                (x, y) = (0, height);
            cells.Add((name, marks, x, y, wide, high));
            x += wide;
            (width, height) = (Math.Max(width, x), Math.Max(height, y + high));
        }
    }

    public IEnumerable<WebFile> Files => FilesAt(1, Name).Concat(FilesAt(2, $"{Name}@2x"));

    /// <summary>One symbol alone, as a PNG for dense screens.</summary>
    public static byte[] PictureOf(Mark[] marks) =>
        new Sprite(new StyleNeeds { Symbols = { [Name] = marks } }).Picture(2);

    /// <summary>Even, and with a clear rim.</summary>
    public static int SideOf(Mark[] marks, int axis)
    {
        double Reach(Mark mark) =>
            mark.Rings?.SelectMany(ring => ring.Where((_, index) => index % 2 == axis)).Max(Math.Abs) ?? mark.Disc.Radius;
        return 2 * (int)Math.Ceiling(marks.Max(mark => Reach(mark) + mark.Paint.Width / 2) + 0.5);
    }

    /// <summary>With its colours multiplied by its opacity.</summary>
    private static Vector4 ColorAt(MarkRow[] marks, double x, double y)
    {
        static Vector4 Over(Vector4 below, Color ink) =>
            new Vector4(ink.Red, ink.Green, ink.Blue, 255) * (float)ink.Opacity + below * (float)(1 - ink.Opacity);

        var color = Vector4.Zero;
        foreach (var row in marks)
        {
            var (mark, distance) = (row.Mark, row.DistanceTo(x, y));
            if (mark.Paint.Fill is { } fill && distance <= 0)
                color = Over(color, fill);
            if (mark.Paint.Stroke is { } stroke && Math.Abs(distance) <= mark.Paint.Width / 2)
                color = Over(color, stroke);
        }

        return color;
    }

    private WebFile[] FilesAt(int density, string stem) =>
        [WebFile.Of($"{stem}.json", Index(density)), WebFile.Of($"{stem}.png", () => Picture(density))];

    private JsonObject Index(int density)
    {
        var index = new JsonObject();
        foreach (var (name, _, x, y, wide, high) in cells)
        {
            index[name] = new JsonObject
            {
                ["x"] = x * density,
                ["y"] = y * density,
                ["width"] = wide * density,
                ["height"] = high * density,
                ["pixelRatio"] = density,
            };
        }

        return index;
    }

    private byte[] Picture(int density)
    {
        var pixels = new byte[width * density * height * density * Channels];
        foreach (var (_, marks, left, top, wide, high) in cells)
        {
            for (var row = 0; row < high * density; row++)
            {
                var y = (double)row / density - high / 2.0;
                var inRow = Array.ConvertAll(marks, mark => new MarkRow(mark, y, 1.0 / density));
                for (var column = 0; column < wide * density; column++)
                {
                    var at = ((top * density + row) * width * density + left * density + column) * Channels;
                    var x = (double)column / density - wide / 2.0;
                    Paint(pixels.AsSpan(at, Channels), inRow, x, y, 1.0 / density);
                }
            }
        }

        return PngFile.OfRgba(width * density, height * density, pixels);
    }

    private static void Paint(Span<byte> pixel, MarkRow[] marks, double left, double top, double size)
    {
        // Most pixels lie on no edge, and are of one colour.
        var (middleX, middleY) = (left + size / 2, top + size / 2);
        var isOnEdge = Array.Exists(
            marks, row => Math.Abs(row.DistanceTo(middleX, middleY)) < row.Mark.Paint.Width / 2 + HalfDiagonal * size);
        var sum = isOnEdge ? Vector4.Zero : SamplesPerSide * SamplesPerSide * ColorAt(marks, middleX, middleY);
        for (var sample = 0; isOnEdge && sample < SamplesPerSide * SamplesPerSide; sample++)
        {
            var (row, column) = Math.DivRem(sample, SamplesPerSide);
            var x = left + size * (column + 0.5) / SamplesPerSide;
            var y = top + size * (row + 0.5) / SamplesPerSide;
            sum += ColorAt(marks, x, y);
        }

        for (var channel = 0; channel < Channels - 1 && sum.W > 0; channel++)
            pixel[channel] = (byte)Math.Round(255 * sum[channel] / sum.W);
        pixel[Channels - 1] = (byte)Math.Round(sum.W / (SamplesPerSide * SamplesPerSide));
    }
}
