using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;

namespace MapLabel.Formats.Reading;

/// <summary>Bounds on one job, well above real use. Sizes and counts hold for all of its inputs together.</summary>
internal sealed record InputLimits
{
    // Readers descend once per level, and this many levels fit on any thread's stack.
    private const int DeepestNesting = 256;

    // Real data packs to a twentieth at best, and a bomb to a thousandth.
    private const long MostPackingRatio = 100;
    private const long UnpackedFromAnyFile = 2_000_000_000;

    public long MaxBytes { get; init; } = 100_000_000_000;

    /// <summary>Null goes by the size of the input.</summary>
    public long? MaxUnpackedBytes { get; init; }

    /// <summary>Levels of JSON, XML or geometry collections within each other.</summary>
    public int MaxNesting { get; init; } = 64;

    public int MaxFeatures { get; init; } = 1_000_000_000;

    public long MaxVertices { get; init; } = 20_000_000_000;

    /// <summary>One cell, string or attribute in a file.</summary>
    public int MaxValueBytes { get; init; } = LongValues.UsualText;

    /// <summary>One geometry that is written as a value.</summary>
    public int MaxShapeBytes => Math.Max(MaxValueBytes, LongValues.UsualShape);

    /// <summary>Characters in one label's text.</summary>
    public int MaxTextLength { get; init; } = 1_000;

    /// <summary>The frame's longer side in px. The whole world is this wide at zoom 18.</summary>
    public int MaxMapSide { get; init; } = 256 << 18;

    public int MaxTiles { get; init; } = 10_000_000;

    /// <summary>In a series. More are likely a slip in the scale.</summary>
    public int MaxPages { get; init; } = 2_000;

    /// <summary>A larger PNG is scaled down, not refused.</summary>
    public long MaxPicturePixels { get; init; } = 64_000_000;

    // A picture holds the whole map in memory. With more features or vertices than these in the frame, pictures are left out.
    public long MaxPictureFeatures { get; init; } = 300_000;

    public long MaxPictureVertices { get; init; } = 5_000_000;

    public long MostUnpackedFrom(long bytes) => MaxUnpackedBytes ?? Math.Max(UnpackedFromAnyFile, MostPackingRatio * bytes);

    public static InputException Exceeded(string place, long limit, string unit, string option) =>
        new($"{place}: over the limit of {limit:N0} {unit}. Raise it with {option}.");

    public void CheckTiles(int count)
    {
        if (count > MaxTiles)
        {
            throw new InputException(
                $"The map has {count:N0} tiles, over the limit of {MaxTiles:N0}. " +
                "Use a larger --tile-size or a lower --zoom, or raise the limit with --max-tiles.");
        }
    }

    public void CheckPages(long count)
    {
        if (count > MaxPages)
        {
            throw new InputException(
                $"The series would have more than {MaxPages:N0} pages. " +
                "Give a smaller scale, a larger --paper or a --bbox, or raise the limit with --max-pages.");
        }
    }

    /// <summary>The factor, at most 1, that brings a picture within <see cref="MaxPicturePixels"/>.</summary>
    public double PictureScale(double width, double height) => Math.Min(1, Math.Sqrt(MaxPicturePixels / (width * height)));

    public void Validate()
    {
        Check("--max-bytes", MaxBytes);
        Check("--max-unpacked-bytes", MaxUnpackedBytes ?? 1);
        Check("--max-features", MaxFeatures);
        Check("--max-vertices", MaxVertices);
        Check("--max-text-length", MaxTextLength);
        Check("--max-map-side", MaxMapSide);
        Check("--max-tiles", MaxTiles);
        Check("--max-pages", MaxPages);
        Check("--max-picture-pixels", MaxPicturePixels);
        Check("--max-picture-features", MaxPictureFeatures);
        Check("--max-picture-vertices", MaxPictureVertices);
        if (MaxValueBytes is < 1 or > LongValues.Utmost)
            throw new InputException($"--max-value-bytes must be from 1 to {LongValues.Utmost:N0}.");
        if (MaxNesting is < 1 or > DeepestNesting)
            throw new InputException($"--max-nesting must be from 1 to {DeepestNesting}, not {MaxNesting}.");

        static void Check(string option, long value)
        {
            if (value < 1)
                throw new InputException($"{option} must be 1 or more, not {value}.");
        }
    }
}
