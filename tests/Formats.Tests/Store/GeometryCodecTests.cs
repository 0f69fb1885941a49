using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;
using NetTopologySuite.IO;

namespace MapLabel.Formats.Tests.Store;

public class GeometryCodecTests
{
    /// <summary>Running jobs have stored their slots as shapes.</summary>
    [Theory]
    [InlineData("POINT (1.5 -2)")]
    [InlineData("MULTIPOINT ((1 2), (3.25 4))")]
    [InlineData("LINESTRING (0 0, 10.125 3, 0.1 1e9)")]
    [InlineData("MULTILINESTRING ((0 0, 1 1), (5 5, 6 7, 8 8))")]
    [InlineData("POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1))")]
    [InlineData("MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0)), ((20 0, 29 0, 29 9, 20 0), (25 1, 28 1, 28 4, 25 1)))")]
    public void A_geometry_has_the_bytes_of_its_shape_and_comes_back_whole(string text)
    {
        var geometry = new WKTReader().Read(text);
        var (asGeometry, asShape) = (new ByteWriter(), new ByteWriter());

        GeometryCodec.Write(asGeometry, geometry);
        ShapeCodec.Binary.Write(asShape, Shape.From(geometry));

        Assert.Equal(asShape.Written.ToArray(), asGeometry.Written.ToArray());
        Assert.True(geometry.EqualsExact(GeometryCodec.Read(new ByteReader(asShape.Written.ToArray()))));
    }
}
