namespace MapLabel.Rendering.Drawing.Page;

/// <summary>What a sheet has beside its map, and how it is written.</summary>
internal sealed record PageOptions
{
    public const double ScreenDpi = 96;

    /// <summary>Of the PNG. It changes no placement.</summary>
    public double Dpi { get; init; } = ScreenDpi;

    public string? Title { get; init; }

    public bool HasScaleBar { get; init; }

    /// <summary>Whether the map has a grid, and its names are listed by their squares.</summary>
    public bool HasIndex { get; init; }

    /// <summary>Whether SVG and PDF hold text that can be edited, rather than outlines.</summary>
    public bool HasLiveText { get; init; }
}
