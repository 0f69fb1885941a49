using MapLabel.Engine;

namespace MapLabel.Formats.Reading;

/// <summary>Bounds on one job, well above real use. Sizes and counts hold for all of its inputs together.</summary>
internal sealed record InputLimits
{
    // Readers descend once per level, and this many levels fit on any thread's stack.
    private const int DeepestNesting = 256;

    public long MaxBytes { get; init; } = 2_000_000_000;

    public long MaxUnpackedBytes { get; init; } = 2_000_000_000;

    /// <summary>Levels of JSON, XML or geometry collections within each other.</summary>
    public int MaxNesting { get; init; } = 64;

    public int MaxFeatures { get; init; } = 10_000_000;

    public long MaxVertices { get; init; } = 200_000_000;

    /// <summary>Characters in one label's text.</summary>
    public int MaxTextLength { get; init; } = 1_000;

    /// <summary>The frame's longer side in px.</summary>
    public int MaxMapSide { get; init; } = 1_000_000;

    public int MaxTiles { get; init; } = 100_000;

    /// <summary>A larger PNG is scaled down, not refused.</summary>
    public long MaxPicturePixels { get; init; } = 64_000_000;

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

    /// <summary>The factor, at most 1, that brings a picture within <see cref="MaxPicturePixels"/>.</summary>
    public double PictureScale(double width, double height) => Math.Min(1, Math.Sqrt(MaxPicturePixels / (width * height)));

    public void Validate()
    {
        Check("--max-bytes", MaxBytes);
        Check("--max-unpacked-bytes", MaxUnpackedBytes);
        Check("--max-features", MaxFeatures);
        Check("--max-vertices", MaxVertices);
        Check("--max-text-length", MaxTextLength);
        Check("--max-map-side", MaxMapSide);
        Check("--max-tiles", MaxTiles);
        Check("--max-picture-pixels", MaxPicturePixels);
        if (MaxNesting is < 1 or > DeepestNesting)
            throw new InputException($"--max-nesting must be from 1 to {DeepestNesting}, not {MaxNesting}.");

        static void Check(string option, long value)
        {
            if (value < 1)
                throw new InputException($"{option} must be 1 or more, not {value}.");
        }
    }
}
