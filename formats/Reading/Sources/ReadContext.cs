using System.Text;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>What one piece of a file counts towards the limits of the whole.</summary>
internal sealed record ReadUsage(long UnpackedBytes, long Features, long Vertices);

/// <summary>What one load has used of its limits, its scratch space, and what it has to tell the user.</summary>
internal sealed class ReadContext(LoadOptions options, CancellationToken cancel) : IDisposable
{
    /// <summary>How many items a message lists.</summary>
    public const int FewItems = 8;

    private const int LongestQuote = 60;

    private readonly List<Spool> spools = [];
    private long bytes;
    private long unpackedBytes;
    private long features;
    private long vertices;

    public LoadOptions Options => options;

    public InputLimits Limits { get; } = options.Limits;

    public CancellationToken Cancel => cancel;

    /// <summary>
    /// Whether the file holds finished labels. GeoJSON's lists of strings and a drawing's styles are then fields too.
    /// </summary>
    public bool ReadsLabels { get; init; }

    public List<string> Notes { get; } = [];

    public List<string> Credits { get; } = [.. options.Credits.Distinct()];

    /// <summary>Where all layers keep their features.</summary>
    public Spool Layers => field ??= NewSpool();

    public long UnpackedBytesLeft => Limits.MostUnpackedFrom(bytes) - unpackedBytes;

    public ReadUsage Used => new(unpackedBytes, features, vertices);

    /// <summary>The first few items, for a message.</summary>
    public static string Some(IEnumerable<string> items, int most = FewItems)
    {
        var all = items.ToList();
        return Some(all.Take(most), (long)all.Count);
    }

    /// <param name="count">How many there are, with those that are listed.</param>
    public static string Some(IEnumerable<string> listed, long count)
    {
        var first = listed.Select(Shorten).ToList();
        return string.Join(", ", first) + (count > first.Count ? $" and {count - first.Count:N0} more" : "");
    }

    /// <summary>A value from a file, made fit for a message on a terminal.</summary>
    public static string Shorten(string text) => ShortenTo(text, LongestQuote);

    public static string ShortenTo(string text, int longest)
    {
        var start = text.EnumerateRunes().Take(longest).Select(rune => Rune.IsControl(rune) ? " " : rune.ToString());
        return string.Concat(start) + (text.Length > longest ? "…" : "");
    }

    /// <summary>It goes with the context at the latest, whatever stops the load.</summary>
    public Spool NewSpool()
    {
        spools.Add(new Spool());
        return spools[^1];
    }

    public void Credit(string credit)
    {
        if (!Credits.Contains(credit))
            Credits.Add(credit);
    }

    public void CountBytes(string file, long count)
    {
        cancel.ThrowIfCancellationRequested();
        if ((bytes += count) > Limits.MaxBytes)
            throw InputLimits.Exceeded(file, Limits.MaxBytes, "bytes", "--max-bytes");
    }

    public void CountUnpackedBytes(string file, long count)
    {
        unpackedBytes += count;
        if (UnpackedBytesLeft < 0)
            throw InputLimits.Exceeded(file, Limits.MostUnpackedFrom(bytes), "unpacked bytes", "--max-unpacked-bytes");
    }

    public void CountFeature(string file, long count = 1)
    {
        cancel.ThrowIfCancellationRequested();
        if ((features += count) > Limits.MaxFeatures)
            throw InputLimits.Exceeded(file, Limits.MaxFeatures, "features", "--max-features");
    }

    public void CountVertices(string file, long count)
    {
        if ((vertices += count) > Limits.MaxVertices)
            throw InputLimits.Exceeded(file, Limits.MaxVertices, "vertices", "--max-vertices");
    }

    public void Count(string file, ReadUsage piece)
    {
        CountUnpackedBytes(file, piece.UnpackedBytes);
        CountFeature(file, piece.Features);
        CountVertices(file, piece.Vertices);
    }

    public void CheckNesting(string place, int depth)
    {
        if (depth > Limits.MaxNesting)
            throw InputLimits.Exceeded(place, Limits.MaxNesting, "levels of nesting", "--max-nesting");
    }

    public void Dispose() => spools.ForEach(spool => spool.Dispose());
}
