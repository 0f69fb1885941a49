using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace MapLabel.Engine.Tests.Placing;

public class ValidityTests
{
    private static readonly GeometryFactory Factory = GeometryRepair.Factory;

    /// <summary>Each case adds rings to a square of 1,000 with a long shell and 600 sound holes along its top.</summary>
    [Theory]
    [InlineData(true, "", "")]
    [InlineData(true, "0 100,50 90,50 110", "")]
    [InlineData(false, "-10 100,50 90,50 110", "")]
    [InlineData(false, "-90 100,-50 90,-50 110", "")]
    [InlineData(false, "100 100,200 100,200 200|150 110,250 110,250 150", "")]
    [InlineData(false, "100 100,200 100,200 200|180 110,190 110,190 120", "")]
    [InlineData(false, "0 100,40 100,20 110|40 100,100 40,100 100|100 40,100 0,110 20", "")]
    [InlineData(true, "100 100,200 100,200 200", "180 110,190 110,190 120")]
    [InlineData(false, "100 100,200 100,200 200", "180 110,290 110,190 120")]
    [InlineData(false, "", "180 110,190 110,190 120")]
    public void An_area_of_many_holes_is_judged_as_the_library_judges_it(bool isValid, string holes, string island)
    {
        var shell = (Polygon)Factory.ToGeometry(new Envelope(0, 1000, 0, 1000));
        var longShell = ((Polygon)NetTopologySuite.Densify.Densifier.Densify(shell, 1)).Shell;
        var sound = Enumerable.Range(1, 600).Select(x => $"{x} 900,{x}.5 900,{x} 901");
        var rings = sound.Concat(holes.Split('|', StringSplitOptions.RemoveEmptyEntries)).Select(RingOf);
        var forest = Factory.CreatePolygon(longShell, [.. rings]);
        Geometry area = island == "" ? forest : Factory.CreateMultiPolygon([forest, Factory.CreatePolygon(RingOf(island))]);

        Assert.Equal((isValid, isValid), (area.IsValid, Validity.Holds(area)));
    }

    private static LinearRing RingOf(string spots) =>
        (LinearRing)new WKTReader().Read($"LINEARRING({spots},{spots.Split(',')[0]})");
}
