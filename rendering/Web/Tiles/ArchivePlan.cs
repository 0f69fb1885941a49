using MapLabel.Rendering.Web.Styling;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>So many bytes of fragments lie in one bucket of one source.</summary>
internal sealed record BucketSize(long Bucket, int Bytes);

/// <summary>What cutting a cell, or a block's labels, has to tell the rest of the job.</summary>
internal sealed record CutSummary(IReadOnlyList<BucketSize> Buckets, StyleNeeds Needs, IReadOnlyList<ZoomCount> Counts);

/// <summary>The labels that are shown at a whole zoom.</summary>
internal sealed record ZoomCount(int Zoom, int Points, int Lines, int Areas);

/// <summary>A range of buckets that is one piece of work, and the sources that have some of them.</summary>
internal sealed record PartPlan(long FirstBucket, long LastBucket, IReadOnlyList<int> Sources);

/// <summary>The archive cut into parts, and all sources' needs and counts together.</summary>
internal sealed record ArchivePlan(IReadOnlyList<PartPlan> Parts, StyleNeeds Needs, IReadOnlyList<ZoomCount> Counts)
{
    /// <summary>Of fragments: about a second's work.</summary>
    private const int BytesPerPart = 6 << 20;

    /// <param name="needs">Those of all the sources.</param>
    public static ArchivePlan Of(IReadOnlyList<CutSummary> sources, StyleNeeds needs)
    {
        var buckets = sources
            .SelectMany((source, index) => source.Buckets.Select(size => (size.Bucket, size.Bytes, Source: index)))
            .GroupBy(size => size.Bucket)
            .OrderBy(bucket => bucket.Key);

        List<PartPlan> parts = [];
        SortedSet<int> senders = [];
        long bytes = BytesPerPart;
        foreach (var bucket in buckets)
        {
            if (bytes >= BytesPerPart)
            {
                parts.Add(new PartPlan(bucket.Key, bucket.Key, []));
                (bytes, senders) = (0, []);
            }

            bytes += bucket.Sum(size => (long)size.Bytes);
            senders.UnionWith(bucket.Select(size => size.Source));
            parts[^1] = parts[^1] with { LastBucket = bucket.Key, Sources = [.. senders] };
        }

        var counts = sources.SelectMany(source => source.Counts).GroupBy(count => count.Zoom).Select(zoom => new ZoomCount(
            zoom.Key, zoom.Sum(count => count.Points), zoom.Sum(count => count.Lines), zoom.Sum(count => count.Areas)));
        return new ArchivePlan(parts, needs, [.. counts]);
    }
}
