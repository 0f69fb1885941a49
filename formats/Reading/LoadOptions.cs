using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Formats.Series;

namespace MapLabel.Formats.Reading;

/// <summary>How files are read and framed. Whatever is null is chosen from the data.</summary>
internal sealed record LoadOptions
{
    /// <summary>The web zoom, with 256 px tiles.</summary>
    public double? Zoom { get; init; }

    /// <summary>For a web map. <see cref="Zoom"/> is then its last.</summary>
    public ZoomRange? Zooms { get; init; }

    /// <summary>The N of 1:N at 96 dpi.</summary>
    public double? Scale { get; init; }

    /// <summary>The picture's width in px.</summary>
    public double? Width { get; init; }

    /// <summary>The system of every input: an EPSG code, WKT, a PROJ string, <c>pixels</c> or <c>planar</c>.</summary>
    public string? Crs { get; init; }

    public string? Text { get; init; }

    /// <summary>The text comes from elsewhere or is not needed, so an unclear text field is no error.</summary>
    public bool TextIsOptional { get; init; }

    /// <summary>Rules are yet to be written for the map, and may name its bare addresses or merge its areas.</summary>
    public bool RulesMayFollow { get; init; }

    /// <summary>Its templates may label what has no name, which must then be read too.</summary>
    public StyleSheet? Style { get; init; }

    /// <summary>
    /// A publisher's style, which takes the place of <see cref="Style"/>. The input is then its tiles.
    /// </summary>
    public MapStyleFile? MapStyle { get; init; }

    /// <summary>The tags of those that a web map is labelled in.</summary>
    public IReadOnlyList<string>? Languages { get; init; }

    /// <summary>The system to draw in: an EPSG code, a PROJ string or a name.</summary>
    public string? Projection { get; init; }

    public Paper? Paper { get; init; }

    public SeriesOptions Series { get; init; } = new();

    public IReadOnlyList<string>? Layers { get; init; }

    /// <summary>Whom the user credits, beside those whom the files name.</summary>
    public IReadOnlyList<string> Credits { get; init; } = [];

    public string? Encoding { get; init; }

    public string? XField { get; init; }

    public string? YField { get; init; }

    public bool SwapXY { get; init; }

    /// <summary>The frame as west, south, east and north in the output's system.</summary>
    public IReadOnlyList<double>? Bbox { get; init; }

    /// <summary>Whether a local file of another format may go to <c>ogr2ogr</c>. Only the command line sets it.</summary>
    public bool MayConvert { get; init; }

    public InputLimits Limits { get; init; } = new();

    public void Validate()
    {
        if ((Zoom is null ? 0 : 1) + (Scale is null ? 0 : 1) + (Width is null ? 0 : 1) > 1)
            throw new InputException("--zoom, --scale and --width each set the map's size. Give only one of them.");
        if (Paper is not null && Width is not null)
            throw new InputException("--paper and --width each set the picture's size. Give only one of them.");
        if (Projection is not null)
            _ = DrawnProjection.Of(Projection);
        if (Zoom is not (null or >= 0 and <= 26))
            throw new InputException($"--zoom must be from 0 to 26, not {Zoom}.");
        if (Scale is not (null or >= 1 and <= 1e10))
            throw new InputException($"--scale is the N of 1:N and must be from 1 to 10,000,000,000, not {Scale}.");
        if (Width is not (null or >= 16 and <= 1e9))
            throw new InputException($"--width must be from 16 to 1,000,000,000 px, not {Width}.");
        if (XField is null != YField is null)
            throw new InputException("--x-field and --y-field go together. Give both.");
        if (Bbox is not null && (Bbox.Count != 4 || !Bbox.All(double.IsFinite) || Bbox[0] == Bbox[2] || Bbox[1] >= Bbox[3]))
            throw new InputException("--bbox must be four numbers: west, south, east, north.");
        if (Languages is not null && Zooms is null)
        {
            throw new InputException(
                "--languages is for a web map, and needs a range of zooms. " +
                "For a sheet, give --text name:fr or the like.");
        }

        Series.Validate(this);
        Limits.Validate();
    }
}
