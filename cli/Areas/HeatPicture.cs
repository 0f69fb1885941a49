using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Advisors.Areas.Images;
using MapLabel.Advisors.Areas.Models;
using NetTopologySuite.Geometries;
using SkiaSharp;

namespace MapLabel.Cli.Areas;

/// <summary>
/// One sheet as the network saw it, with its heat in orange, each true label as a blue ring and each peak as a black dot.
/// </summary>
internal static class HeatPicture
{
    private const int MostAreas = 25, CellSide = 192;

    public static void Write(Stream stream, AreaNetwork network, IReadOnlyList<LabelledArea> all)
    {
        var count = Math.Min(all.Count, MostAreas);
        var areas = Enumerable.Range(0, count).Select(i => all[(int)((long)i * all.Count / count)]).ToList();
        var sheet = network.Draw([.. areas.Select(area => area.Shape)]);
        var heat = network.HeatOf(sheet);
        var spots = AreaSpot.BestOf(sheet, heat, network.Facts.Sigma);
        var zoom = Math.Max(1, CellSide / network.Facts.CellSize);

        using var surface = SKSurface.Create(new SKImageInfo(sheet.Width * zoom, sheet.Height * zoom));
        using var paint = new SKPaint();
        var canvas = surface.Canvas;
        canvas.Clear(SKColors.White);
        if (network.Facts.Planes > 1)
            Plane(sheet.Pixels.AsSpan(sheet.Width * sheet.Height), sheet.Width, zoom, new SKColor(0xffeeeae2));
        Plane(sheet.Pixels.AsSpan(0, sheet.Width * sheet.Height), sheet.Width, zoom, new SKColor(0xff9a948a));
        Plane(heat, sheet.HeatWidth, zoom * Sheet.HeatStep, new SKColor(0xffff6a00));
        for (var i = 0; i < areas.Count; i++)
        {
            Mark(i, areas[i].Label, radius: 6, SKPaintStyle.Stroke, new SKColor(0xff1259c3));
            Mark(i, spots[i]?.ToCoordinate(), radius: 3, SKPaintStyle.Fill, SKColors.Black);
        }

        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        png.SaveTo(stream);

        void Plane(ReadOnlySpan<float> values, int width, int side, SKColor color)
        {
            for (var i = 0; i < values.Length; i++)
            {
                paint.Color = color.WithAlpha((byte)(255 * values[i]));
                canvas.DrawRect(i % width * side, i / width * side, side, side, paint);
            }
        }

        void Mark(int area, Coordinate? point, float radius, SKPaintStyle style, SKColor color)
        {
            if (point is null)
                return;

            var (left, top) = sheet.CornerOf(area);
            var (x, y) = sheet.Frames[area].ToCell(point.X, point.Y);
            (paint.Style, paint.Color, paint.StrokeWidth, paint.IsAntialias) = (style, color, 2, true);
            canvas.DrawCircle((float)(left + x) * zoom, (float)(top + y) * zoom, radius, paint);
        }
    }
}
