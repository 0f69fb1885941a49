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

    /// <summary>About so many of the extents, chosen by where they lie, so that the file's order plays no part.</summary>
    public static List<Rect> Sample(IEnumerable<OsmExtent> extents, long count, int size)
    {
        var stride = (ulong)(count / size + 1);
        bool IsChosen(Rect box) => default(ContentHash).With(box.MinX).With(box.MaxY).Value % stride == 0;
        return [.. extents.Select(extent => extent.Bounds).Where(IsChosen)];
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

    public IEnumerable<OsmExtent> All() =>
        log.Records().SelectMany(bytes => MemoryMarshal.Cast<byte, OsmExtent>(bytes.AsSpan()).ToArray()).Concat(batch);
}
