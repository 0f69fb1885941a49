using System.Text.Json;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Page;

namespace MapLabel.Rendering.Results;

/// <summary>All that the output files are made from.</summary>
/// <param name="map">Null if no picture is made.</param>
internal sealed class MapResult(LabeledMap? map, MapView view, FontLibrary fonts)
{
    private Picture? picture;
    private object? pictureLock;

    public LabeledMap Map => map ?? throw new InvalidOperationException("Only a map that is drawn is held whole.");

    /// <summary>The lines of labels.geojson, block by block.</summary>
    public required IAsyncEnumerable<byte[]> LabelParts { get; init; }

    public MapView View => view;

    public FontLibrary Fonts => fonts;

    public string Title { get; init; } = "Map";

    public IReadOnlyList<string> Credits { get; init; } = [];

    public PageOptions Page { get; init; } = new();

    public InputLimits Limits { get; init; } = new();

    public CancellationToken Cancellation { get; init; }

    /// <summary>The pins file that the map was made with, whose entries the viewer saves again.</summary>
    public JsonElement? Pins { get; init; }

    /// <summary>The corrections in force, by their numbers. They may be those of an earlier result.</summary>
    public IReadOnlyList<CorrectionAccount> Corrections { get; init; } = [];

    public IReadOnlyList<SentenceAccount> Sentences { get; init; } = [];

    /// <summary>What the PDF has after the map: its index.</summary>
    public IEnumerable<Picture> BackPages { get; init; } = [];

    /// <summary>Composed once, by the first format that draws.</summary>
    public Picture Picture =>
        LazyInitializer.EnsureInitialized(ref picture, ref pictureLock, () => Picture.Of(Map, view, Page, fonts, Credits, Title));
}
