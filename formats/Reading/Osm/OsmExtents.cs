using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

internal readonly record struct OsmExtent(Rect Bounds, bool IsPoint, bool StandsOnLand);

/// <summary>Where the nodes and ways of a map lie, in scratch space, for the questions that concern it as a whole.</summary>
internal sealed class OsmExtents(Spool spool)
{
    private const int BatchSize = 1024;
    private const long LargeFile = (long)LargeFiles.LeastPieces * LargeFiles.UsualPieceBytes;
    private const long BytesPerStride = 8 << 20;

    private static readonly Func<Rect, double>[] Reaches =
        [box => -box.MinX, box => -box.MinY, box => box.MaxX, box => box.MaxY];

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

    /// <summary>
    /// Of a large file some hundred thousand extents count, so that its pieces find the frame that one reader would.
    /// </summary>
    public static long StrideFor(long fileBytes) => fileBytes <= LargeFile ? 1 : fileBytes / BytesPerStride;

    public OsmExtents Thinned(long stride)
    {
        if (stride == 1)
            return this;

        var thinned = new OsmExtents(spool);
        OneIn(stride).ForEach(thinned.Add);
        return thinned;
    }

    /// <summary>One in so many, and those that reach farthest each way. The file's order plays no part.</summary>
    public List<OsmExtent> OneIn(long stride)
    {
        List<OsmExtent> sample = [];
        var outermost = new OsmExtent?[Reaches.Length];
        ForEach(extent =>
        {
            if (default(ContentHash).With(extent.Bounds.MaxX).With(extent.Bounds.MinY).Value % (ulong)stride == 0)
            {
                sample.Add(extent);
                return;
            }

            for (var side = 0; side < Reaches.Length; side++)
            {
                if (outermost[side] is not { } farthest || IsFarther(extent, farthest, side))
                    outermost[side] = extent;
            }
        });
        return [.. sample, .. outermost.OfType<OsmExtent>().Distinct()];
    }

    public void Add(OsmThing thing)
    {
        if (thing.HasShape)
            Add(new OsmExtent(thing.Bounds, thing.Kind == FeatureKind.Point, thing.StandsOnLand));
    }

    public void Add(OsmExtent extent)
    {
        Count++;
        batch.Add(extent);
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

    private static bool IsFarther(OsmExtent one, OsmExtent other, int side)
    {
        // The other sides settle a tie.
        for (var turn = 0; turn < Reaches.Length; turn++)
        {
            var reach = Reaches[(side + turn) % Reaches.Length];
            if (reach(one.Bounds) != reach(other.Bounds))
                return reach(one.Bounds) > reach(other.Bounds);
        }

        return one.StandsOnLand && !other.StandsOnLand;
    }
}
