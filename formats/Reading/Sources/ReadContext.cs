namespace MapLabel.Formats.Reading.Sources;

/// <summary>What one load has used of its limits, and what it has to tell the user.</summary>
internal sealed class ReadContext(LoadOptions options, CancellationToken cancel)
{
    private long features;
    private long vertices;

    public LoadOptions Options => options;

    public InputLimits Limits { get; } = options.Limits;

    public CancellationToken Cancel => cancel;

    public List<string> Notes { get; } = [];

    public List<string> Credits { get; } = [];

    public long BytesLeft { get; private set; } = options.Limits.MaxBytes;

    public long UnpackedBytesLeft { get; private set; } = options.Limits.MaxUnpackedBytes;

    /// <summary>The first few items, for a message.</summary>
    public static string Some(IEnumerable<string> items, int most = 8)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most).Select(Shorten)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    /// <summary>A value from a file, made fit for a message on a terminal.</summary>
    public static string Shorten(string text) =>
        string.Concat(text.EnumerateRunes().Take(60).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString())) +
        (text.Length > 60 ? "…" : "");

    public void Credit(string credit)
    {
        if (!Credits.Contains(credit))
            Credits.Add(credit);
    }

    public void CountBytes(string file, long count)
    {
        if ((BytesLeft -= count) < 0)
            throw InputLimits.Exceeded(file, Limits.MaxBytes, "bytes", "--max-bytes");
    }

    public void CountUnpackedBytes(string file, long count)
    {
        if ((UnpackedBytesLeft -= count) < 0)
            throw InputLimits.Exceeded(file, Limits.MaxUnpackedBytes, "unpacked bytes", "--max-unpacked-bytes");
    }

    public void CountFeature(string file)
    {
        cancel.ThrowIfCancellationRequested();
        if (++features > Limits.MaxFeatures)
            throw InputLimits.Exceeded(file, Limits.MaxFeatures, "features", "--max-features");
    }

    public void CountVertices(string file, long count)
    {
        if ((vertices += count) > Limits.MaxVertices)
            throw InputLimits.Exceeded(file, Limits.MaxVertices, "vertices", "--max-vertices");
    }

    public void CheckNesting(string place, int depth)
    {
        if (depth > Limits.MaxNesting)
            throw InputLimits.Exceeded(place, Limits.MaxNesting, "levels of nesting", "--max-nesting");
    }
}
