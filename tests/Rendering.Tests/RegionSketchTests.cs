using MapLabel.Engine.Maps;
using MapLabel.Rendering.Drawing.BaseMap;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;

namespace MapLabel.Rendering.Tests;

public class RegionSketchTests
{
    [Fact]
    public void Neighbours_keep_different_tints_when_most_of_their_vertices_are_dropped()
    {
        const int Count = 30;
        var sketches = new RegionSketches(mostVertices: Count * 128);
        for (var i = 0; i < Count; i++)
        {
            var square = new GeometryFactory().ToGeometry(new Envelope(256 * i, 256 * (i + 1), 0, 256));
            var outline = Densifier.Densify(square, 1);
            sketches.Add(new MapFeature { Key = (ulong)i, Layer = "lands", Id = $"{i}", Kind = FeatureKind.Area, Geometry = outline });
        }

        var tints = sketches.Tints();

        Assert.All(Enumerable.Range(1, Count - 1), i => Assert.NotEqual(tints[(ulong)i - 1], tints[(ulong)i]));
    }
}
