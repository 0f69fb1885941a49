using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

internal readonly record struct OsmExtent(Rect Bounds, bool IsPoint, bool StandsOnLand);

/// <summary>Where the nodes and ways of a map lie, in scratch space, for the questions that concern it as a whole.</summary>
internal sealed class OsmExtents(Spool spool)
{
    private const int BatchSize = 1024;

    private readonly RecordLog log = new(spool);
    private readonly List<OsmExtent> batch = [];

    public long Count { get; private set; }

    /// <summary>About so many of the extents that pass a test, chosen by where they lie, so that the file's order plays no part.</summary>
    public List<Rect> Sample(Predicate<OsmExtent> counts, int size)
    {
        long total = 0;
        ForEach(extent => total += counts(extent) ? 1 : 0);

        var stride = (ulong)(total / size + 1);
        List<Rect> sample = [];
        ForEach(extent =>
        {
            if (counts(extent) && default(ContentHash).With(extent.Bounds.MinX).With(extent.Bounds.MaxY).Value % stride == 0)
                sample.Add(extent.Bounds);
        });
        return sample;
    }

    public void Add(OsmThing thing)
    {
        if (!thing.HasShape)
            return;

        Count++;
        batch.Add(new OsmExtent(thing.Bounds, thing.Kind == FeatureKind.Point, thing.StandsOnLand));
        if (batch.Count < BatchSize)
            return;

        log.Add(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(batch)));
        batch.Clear();
    }

    public void ForEach(Action<OsmExtent> visit)
    {
        foreach (var record in log.Records())
        {
            foreach (var extent in MemoryMarshal.Cast<byte, OsmExtent>(record.AsSpan()))
                visit(extent);
        }

        batch.ForEach(visit);
    }
}
