using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using MapLabel.Engine.Maps;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Png;
using SkiaSharp;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class PngTests
{
    private static readonly Color Ink = 0x000000;

    private static readonly Dictionary<string, PaintLayer> Figures = new()
    {
        ["ring with a hole"] = Area([5.3, 8.1, 90.6, 3.2, 70.4, 140.7], [50, 30, 70, 30, 65, 70.5]),
        ["ring that crosses itself"] = Area([10, 10, 90, 140, 90, 10, 10, 140]),
        ["ring beyond every side"] = Area([-30, 70, 50, -30, 130, 80, 45, 180]),
        ["wide line"] = Line(Paint.Line(Ink, 9.5), [15, 10, 80, 64, 20, 70, 60, 135]),
        ["level and upright line"] = Line(Paint.Line(Ink, 2), [-9, 64, 50.3, 64, 50.3, 170]),
        ["dashes"] = Line(Paint.Line(Ink, 3, dash: 7, gap: 4), [8, 5, 60, 70, 90, 145]),
        ["disc"] = new(new Paint(Ink), [], [new Disc(50.2, 63.7, 30)]),
    };

    public static TheoryData<string> FigureNames => [.. Figures.Keys];

    [Theory]
    [MemberData(nameof(FigureNames))]
    public void A_figure_is_painted_as_Skia_paints_it(string name)
    {
        var picture = new Picture("", 101, 150, Color.White, [Figures[name]], [], []);

        using var painted = SKBitmap.Decode(Png(picture));
        using var expected = PaintedBySkia(Figures[name], painted.Width, painted.Height);

        // Skia samples edges more coarsely, so single pixels may differ by a good part.
        var errors = painted.Pixels.Zip(expected.Pixels, (a, b) => Math.Abs(a.Red - b.Red));
        Assert.InRange(errors.Max(), 0, 128);
        Assert.InRange(InkIn(painted) / InkIn(expected), 0.98, 1.02);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, PngWriter.BandHeight)]
    [InlineData(0.37, 7)]
    [InlineData(4, 13)]
    public void Bands_meet_without_a_seam(double scale, int bandHeight)
    {
        var whole = Png(Town(), scale, bandHeight: 1200);

        Assert.Equal(Rows(whole), Rows(Png(Town(), scale, bandHeight)));
    }

    [Fact]
    public async Task Threads_change_no_byte()
    {
        static Task<byte[]> OnThreads(int threads)
        {
            var pair = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads);
            var factory = new TaskFactory(pair.ConcurrentScheduler);
            return factory.StartNew(() => Png(Town(), scale: 3, bandHeight: 8));
        }

        Assert.Equal(await OnThreads(1), await OnThreads(8));
    }

    [Fact]
    public void Bands_that_come_out_of_order_are_written_in_order()
    {
        static byte[] Joined(params int[] order)
        {
            using var output = new MemoryStream();
            var file = new PngFile(output, width: 5, height: order.Length);
            var canvas = new Drawing.Raster.Canvas(width: 5, height: 1);
            foreach (var index in order)
            {
                canvas.Clear(index, new Color((byte)index, 200, 255));
                file.Add(index, PackedBand.Of(canvas, rows: 1, new MemoryStream()));
            }

            file.Finish();
            return output.ToArray();
        }

        Assert.Equal(Rows(Joined(0, 1, 2)), Rows(Joined(2, 0, 1)));
    }

    private static PaintLayer Area(params double[][] rings) =>
        new(new Paint(Ink), [new Shape(rings, Closed: true)], []);

    private static PaintLayer Line(Paint paint, double[] points) =>
        new(paint, [new Shape([points], Closed: false)], []);

    private static Picture Town()
    {
        MapFeature[] features =
        [
            Feature("POLYGON((-20 40,310 -10,420 220,130 290,-20 40))", "natural", "water"),
            Feature("LINESTRING(0 0,150 200,400 230)", "highway", "primary"),
            Feature("LINESTRING(20 300,90 120,380 10)", "highway", "footway"),
            Point("Dot", 120, 172, new()),
        ];
        return Result(Map([.. EveryForm(), Straight("Cut", 395, 3)], features)).Picture;
    }

    private static byte[] Png(Picture picture, double scale = 1, int bandHeight = 64)
    {
        using var output = new MemoryStream();
        PngWriter.Write(picture, scale, bandHeight, output);
        return output.ToArray();
    }

    /// <summary>The unpacked rows. Every checksum is tested on the way, as few viewers do.</summary>
    private static byte[] Rows(byte[] png)
    {
        using var packed = new MemoryStream();
        for (var rest = png.AsSpan(8); !rest.IsEmpty;)
        {
            var chunk = rest.Slice(4, 4 + BinaryPrimitives.ReadInt32BigEndian(rest));
            rest = rest[(4 + chunk.Length)..];
            Assert.Equal(Crc32.HashToUInt32(chunk), BinaryPrimitives.ReadUInt32BigEndian(rest));
            rest = rest[4..];
            if (chunk.StartsWith("IDAT"u8))
                packed.Write(chunk[4..]);
        }

        packed.Position = 0;
        using var zlib = new ZLibStream(packed, CompressionMode.Decompress);
        using var rows = new MemoryStream();
        zlib.CopyTo(rows);
        return rows.ToArray();
    }

    private static double InkIn(SKBitmap bitmap) => bitmap.Pixels.Sum(pixel => 255 - pixel.Red);

    private static SKBitmap PaintedBySkia(PaintLayer layer, int width, int height)
    {
        var (fill, _, strokeWidth, dash, gap) = layer.Paint;
        using var ink = new SKPaint
        {
            IsAntialias = true,
            IsStroke = fill is null,
            StrokeWidth = (float)strokeWidth,
            StrokeJoin = SKStrokeJoin.Round,
            StrokeCap = dash > 0 ? SKStrokeCap.Butt : SKStrokeCap.Round,
            PathEffect = dash > 0 ? SKPathEffect.CreateDash([(float)dash, (float)gap], 0) : null,
        };
        using var builder = new SKPathBuilder { FillType = SKPathFillType.EvenOdd };
        foreach (var part in layer.Shapes.SelectMany(shape => shape.Parts))
        {
            var points = part.Chunk(2).Select(pair => new SKPoint((float)pair[0], (float)pair[1]));
            builder.AddPoly([.. points], close: fill is not null);
        }

        var bitmap = new SKBitmap(width, height);
        using var canvas = new SKCanvas(bitmap);
        using var path = builder.Detach();
        canvas.Clear(SKColors.White);
        canvas.DrawPath(path, ink);
        foreach (var (x, y, radius) in layer.Discs)
            canvas.DrawCircle((float)x, (float)y, (float)radius, ink);
        return bitmap;
    }
}
