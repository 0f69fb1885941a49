using MapLabel.Engine;
using MapLabel.Formats.Projection;

namespace MapLabel.Formats.Tests.Reading;

public sealed class DrawnProjectionTests
{
    /// <summary>The metres are GDAL 3.6's. Robinson gave only a table, between whose rows programs differ.</summary>
    [Theory]
    [InlineData("equal-earth", 141.37, -37.9, 12166320.950, -4684730.441, 0.01)]
    [InlineData("equal-earth", -68.2, 76.4, -4159172.834, 8052819.336, 0.01)]
    [InlineData("EPSG:8859", -122.3, 47.6, 7069876.179, 5740360.695, 0.01)]
    [InlineData("robinson", -71.6, -33.1, -6424460.913, -3540187.892, 500)]
    [InlineData("robinson", 129.7, 62.03, 9595444.682, 6533380.895, 500)]
    [InlineData("mollweide", 103.8, 68.35, 5539422.882, 7634969.766, 0.01)]
    [InlineData("plate-carree", 18.4, -33.9, 2048278.631, -3773730.738, 0.01)]
    [InlineData("north-polar", 15.6, 78.2, 345956.365, -1239076.463, 0.01)]
    [InlineData("south-polar", 166.7, -77.85, 304792.097, -1289361.303, 0.01)]
    [InlineData("27700", -3.19, 55.95, 325784.748, 673635.768, 3)]
    [InlineData("EPSG:2056", 8.95, 46.0, 2717083.916, 1095398.664, 2)]
    [InlineData("+proj=utm +zone=55 +south", 147.3, -42.9, 524492.131, 5250246.288, 0.01)]
    public void A_spot_lies_where_GDAL_puts_it_and_comes_back(
        string name, double longitude, double latitude, double x, double y, double metres)
    {
        var plane = DrawnProjection.Of(name);

        var spot = plane.ToPlane(longitude, latitude);
        var back = plane.ToDegrees(spot.X, spot.Y);

        Assert.Equal(x, spot.X, metres);
        Assert.Equal(y, spot.Y, metres);
        Assert.Equal(longitude, back.Longitude, 1e-6);
        Assert.Equal(latitude, back.Latitude, 1e-6);
    }

    [Theory]
    [InlineData("equal-erth", "Did you mean 'equal-earth'")]
    [InlineData("EPSG:99", "no map system with the code 99")]
    [InlineData("+proj=igh", "not supported")]
    [InlineData("pixels", "known name")]
    public void A_projection_that_cannot_be_drawn_in_is_refused_by_name(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => DrawnProjection.Of(name)).Message);
}
