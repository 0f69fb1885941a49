using MapLabel.Engine;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;

namespace MapLabel.Formats.Series;

/// <summary>How a map is cut into pages.</summary>
internal sealed record SeriesOptions
{
    public const double UsualOverlap = 10;

    public bool IsOn { get; init; }

    /// <summary>The layer whose polygons are the pages. Null lays them out in rows.</summary>
    public string? Sheets { get; init; }

    /// <summary>The width of the strip that two neighbours both show, in mm.</summary>
    public double? Overlap { get; init; }

    /// <summary>How far a page shows the map beyond its core, in px.</summary>
    public double Fringe => (Overlap ?? UsualOverlap) / 2 * Paper.PixelsPerMillimetre;

    public void Validate(LoadOptions options)
    {
        if (!IsOn && (Sheets is not null || Overlap is not null))
            throw new InputException($"{(Sheets is null ? "--overlap" : "--sheets")} goes with --series.");
        if (!IsOn)
            return;

        if (options.Paper is not { } paper || (options.Scale ?? options.Zoom) is null)
            throw new InputException("--series needs the pages' size and scale, such as --paper A5 --scale 5000.");
        if (Sheets is not null && options.Bbox is not null)
            throw new InputException("--sheets and --bbox each say what the pages show. Give only one of them.");
        if (Overlap < 0)
            throw new InputException($"--overlap must be 0 mm or more, not {Overlap}.");

        var (width, height) = paper.For(isWideMap: false);
        var map = PageMargins.Within(new(0, 0, width, height));
        if (Math.Min(map.Width(), map.Height()) < Math.Max(4 * Fringe, PageMargins.SmallestMap))
        {
            throw new InputException(
                "--series: the margins and the overlap leave too little of this paper for the map. " +
                "Give a larger --paper or a smaller --overlap.");
        }
    }
}
