using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>
/// Operating systems differ in the last digit of a sine. A change in a coordinate's own last digit stands in for that.
/// </summary>
public sealed class LastDigitTests
{
    [Theory]
    [InlineData("EPSG:4326", 15.4, 46.9, 0.0137)]
    [InlineData("EPSG:32633", 530_000, 5_200_000, 1370.1)]
    public void The_last_digit_of_a_latitude_changes_no_key_and_no_pixel(string crs, double x, double y, double step)
    {
        LoadedMap Read(Func<double, double> change)
        {
            var towns = Collection(Enumerable.Range(0, 40).Select(i => Town($"T{i}", x + i * step, change(y + i * step))));
            towns = towns.With($$$"""
                "crs":{"type":"name","properties":{"name":"{{{crs}}}"}}
                """);
            var corner = Collection(Town("Corner", 15, change(46.3)));
            return Load(new LoadOptions { Scale = 250_000 }, Text("towns.geojson", towns), Text("corner.geojson", corner));
        }

        var (plain, changed) = (Read(value => value), Read(Math.BitIncrement));

        Assert.Equal(plain.View, changed.View);
        Assert.Equal(41, plain.Scene.Features.Count);
        Assert.Equal(
            plain.Scene.Features.Select(town => (town.Key, town.Geometry.Coordinate.X, town.Geometry.Coordinate.Y)),
            changed.Scene.Features.Select(town => (town.Key, town.Geometry.Coordinate.X, town.Geometry.Coordinate.Y)));
    }
}
