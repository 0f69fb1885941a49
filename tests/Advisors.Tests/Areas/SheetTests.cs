using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Images;
using NetTopologySuite.Geometries;
using static MapLabel.Advisors.Tests.Areas.Shapes;

namespace MapLabel.Advisors.Tests.Areas;

public class SheetTests
{
    [Fact]
    public void Every_pixel_agrees_with_the_geometry_of_its_area()
    {
        List<Polygon> areas = [Area(Ring), Area(Horseshoe), .. RandomAreas(5, seed: 1)];
        var sheet = new Sheet(areas, cellSize: 32, planes: 2);

        for (var i = 0; i < areas.Count; i++)
        {
            var (left, top) = sheet.CornerOf(i);
            for (var pixel = 0; pixel < 32 * 32; pixel++)
            {
                var centre = new Point(sheet.Frames[i].ToMap(pixel % 32 + 0.5, pixel / 32 + 0.5));
                var distance = areas[i].Boundary.Distance(centre) * sheet.Frames[i].PixelsPerUnit;
                var at = (top + pixel / 32) * sheet.Width + left + pixel % 32;
                if (Math.Abs(distance - 1) > 1e-5)
                    Assert.Equal(distance < 1 ? 1 : 0, sheet.Pixels[at]);
                if (distance > 1e-5)
                    Assert.Equal(areas[i].Contains(centre) ? 1 : 0, sheet.Pixels[sheet.Width * sheet.Height + at]);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_gaussian_is_found_to_a_fraction_of_a_pixel(double sigma)
    {
        var sheet = new Sheet([Area(Rectangle)], 64, 2);

        var spot = AreaSpot.BestOf(sheet, Heat(sheet, sigma, (0, 21.3, 17.9, 1)), sigma)[0];

        Assert.InRange(spot.ToCoordinate().Distance(new(21.3, 17.9)), 0, 0.15);
    }

    [Fact]
    public void Each_area_of_an_image_keeps_the_best_peak_that_lies_in_it()
    {
        var sheet = new Sheet([Area(Horseshoe), Area(Rectangle), Area(Rectangle)], 64, 2);
        var heat = Heat(sheet, 1, (0, 200, 150, 1), (0, 30, 150, 0.5), (0, 250, 270, 0.3), (2, 45, 15, 0.1));

        var spots = AreaSpot.BestOf(sheet, heat, 1);

        Assert.InRange(spots[0].ToCoordinate().Distance(new(30, 150)), 0, 2);
        Assert.Null(spots[1]);
        Assert.InRange(spots[2].ToCoordinate().Distance(new(45, 15)), 0, 0.5);
    }

    [Fact]
    public void A_peak_beside_a_strip_narrower_than_a_pixel_moves_into_it()
    {
        var strip = Area("POLYGON((0 0,1000 1000,1000 1001,0 1,0 0))");
        var sheet = new Sheet([strip], 64, 2);

        var spot = AreaSpot.BestOf(sheet, Heat(sheet, 1, (0, 510, 490, 1)), 1)[0];

        Assert.True(strip.Contains(new Point(spot.X, spot.Y)));
        Assert.InRange(spot.X, 490, 510);
    }

    private static float[] Heat(Sheet sheet, double sigma, params (int Area, double X, double Y, double Height)[] peaks)
    {
        var heat = new float[sheet.Cells.Length];
        foreach (var peak in peaks)
        {
            var (left, top) = sheet.CornerOf(peak.Area);
            var (x, y) = sheet.Frames[peak.Area].ToCell(peak.X, peak.Y);
            for (var i = 0; i < heat.Length; i++)
            {
                var distance = double.Hypot(i % sheet.HeatWidth + 0.5 - (left + x) / 4, i / sheet.HeatWidth + 0.5 - (top + y) / 4);
                heat[i] += sheet.Cells[i] * (float)(peak.Height * Math.Exp(-distance * distance / (2 * sigma * sigma)));
            }
        }

        return heat;
    }
}
