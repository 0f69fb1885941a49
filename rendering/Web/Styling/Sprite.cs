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

    private static double DistanceTo(double[][] rings, double x, double y)
    {
        var (least, isInside) = (double.MaxValue, false);
        foreach (var ring in rings)
        {
            for (int i = 0, before = ring.Length - 2; i < ring.Length; before = i, i += 2)
            {
                var (x0, y0, x1, y1) = (ring[before], ring[before + 1], ring[i], ring[i + 1]);
                least = Math.Min(least, Engine.Shapes.Plane.SquaredDistanceToSegment(x, y, x0, y0, x1, y1, out _));
                isInside ^= y0 <= y != y1 <= y && x0 + (y - y0) / (y1 - y0) * (x1 - x0) > x;
            }
        }

        return isInside ? -Math.Sqrt(least) : Math.Sqrt(least);
    }

    /// <summary>How far a spot lies outside a mark's outline, in px.</summary>
    private static double DistanceTo(Mark mark, double x, double y)
    {
        if (mark.Rings is { } rings)
            return DistanceTo(rings, x, y);
        if (mark.Corners == 0)
            return Math.Sqrt(x * x + y * y) - mark.Disc.Radius;

        var farthest = double.MinValue;
        for (var side = 0; side < mark.Corners; side++)
        {
            var (sin, cos) = Math.SinCos(side * Math.Tau / mark.Corners);
            farthest = Math.Max(farthest, x * sin + y * cos);
        }

        return farthest - mark.Disc.Radius * Math.Cos(Math.PI / mark.Corners);
    }

    /// <summary>With its colours multiplied by its opacity.</summary>
    private static Vector4 ColorAt(Mark[] marks, double x, double y)
    {
        static Vector4 Over(Vector4 below, Color ink) =>
            new Vector4(ink.Red, ink.Green, ink.Blue, 255) * (float)ink.Opacity + below * (float)(1 - ink.Opacity);

        var color = Vector4.Zero;
        foreach (var mark in marks)
        {
            var distance = DistanceTo(mark, x, y);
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
            for (var pixel = 0; pixel < wide * density * high * density; pixel++)
            {
                var (row, column) = Math.DivRem(pixel, wide * density);
                var at = ((top * density + row) * width * density + left * density + column) * Channels;
                var x = (double)column / density - wide / 2.0;
                var y = (double)row / density - high / 2.0;
                Paint(pixels.AsSpan(at, Channels), marks, x, y, 1.0 / density);
            }
        }

        return PngFile.OfRgba(width * density, height * density, pixels);
    }

    private static void Paint(Span<byte> pixel, Mark[] marks, double left, double top, double size)
    {
        // Most pixels lie on no edge, and are of one colour.
        var (middleX, middleY) = (left + size / 2, top + size / 2);
        var isOnEdge = Array.Exists(
            marks, mark => Math.Abs(DistanceTo(mark, middleX, middleY)) < mark.Paint.Width / 2 + HalfDiagonal * size);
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
