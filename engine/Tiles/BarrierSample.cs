using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>
/// Where thousands of large features cross each other, each one's label is measured against the lines of all. Barriers
/// only shape costs, so an even sample of them then stands for the rest.
/// </summary>
internal static class BarrierSample
{
    /// <summary>Of a slot and a barrier in its view: about a second's work, and many times what a city's centre has.</summary>
    public const long MostPairs = 20_000_000;

    /// <summary>The pairs are estimated from so many barriers.</summary>
    private const int Probes = 64;

    /// <param name="barriers">In the order of their content.</param>
    /// <param name="views">Those of the slots.</param>
    public static BarrierSegment[] Of(BarrierSegment[] barriers, RectIndex views, int slots)
    {
        if ((long)barriers.Length * slots <= MostPairs)
            return barriers;

        List<int> found = [];
        var pairs = 0L;
        for (var probe = 0; probe < Probes; probe++)
        {
            views.Find(barriers[(long)probe * barriers.Length / Probes].Bounds(), found);
            pairs += (long)found.Count * barriers.Length / Probes;
        }

        var stride = (int)(pairs / MostPairs) + 1;
        BarrierSegment Heavier(BarrierSegment barrier) => barrier with { Weight = barrier.Weight * stride };
        return stride == 1 ? barriers : [.. barriers.Where((_, index) => index % stride == 0).Select(Heavier)];
    }
}
