using MapLabel.Engine;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Formats.Publishers.Styles;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Publishers;

/// <summary>
/// What a publisher hands over: an archive of tiles, and a MapLibre style with its glyphs and sprites.
/// </summary>
internal sealed class PublisherKit : IDisposable
{
    private readonly List<IDisposable> opened = [];

    private PublisherKit(FileContent file, TileArchive? archive, ReadContext context)
    {
        try
        {
            var range = context.Options.Zooms ?? throw new InputException(
                $"{file.Name}: tiles make a web map. Give a range of zooms, such as --zoom 10-18.");
            var zipped = Archives.IsZip(file) ? new ZippedKit(file, context) : null;
            var (style, files) = StyleOf(zipped, context);
            Archive = archive ?? OpenArchive(file, zipped, context);

            var assets = new StyleAssets(style, files, context);
            Style = new MapStyle(style, Archive, range);
            Glyphs = assets.Glyphs();
            Sprites = assets.Sprites();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public TileArchive Archive { get; }

    public MapStyle Style { get; }

    public GlyphFolder Glyphs { get; }

    public IReadOnlyList<SpriteFiles> Sprites { get; }

    /// <summary>Whether the inputs must be opened to tell, or surely are no kit.</summary>
    public static bool MayBeIn(IReadOnlyList<InputFile> inputs, LoadOptions options)
    {
        if (options.MapStyle is { } style && inputs.Count > 1)
        {
            throw new InputException(
                $"{style.Name}: a MapLibre style is labelled from one input, its MBTiles or PMTiles file.");
        }

        if (options.MapStyle is not null && inputs is [var tiles] && Directory.Exists(tiles.LocalPath))
            throw new InputException($"{tiles.Name}: this is a folder. Pack its tiles as one MBTiles or PMTiles file.");

        var isZip = inputs is [var only] && only.Name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
        return options.MapStyle is not null || (isZip && !Directory.Exists(inputs[0].LocalPath));
    }

    /// <summary>Null if the file is a zip of other data. It stays the caller's, and must outlive the kit.</summary>
    public static PublisherKit? Open(FileContent file, ReadContext context)
    {
        var isKit = Archives.IsZip(file)
            ? new ZippedKit(file, context).HasTiles
            : context.Options.MapStyle is not null && TileArchive.Recognises(file);
        if (isKit)
            return new PublisherKit(file, archive: null, context);

        return context.Options.MapStyle is not { } style
            ? null
            : throw new InputException(
                $"{style.Name} is a MapLibre style, which labels an MBTiles or PMTiles file. {file.Name} is not one.");
    }

    /// <summary>The style, glyphs and sprite of a file that is known to be a kit, with other tiles.</summary>
    public static PublisherKit Around(TileArchive tiles, FileContent file, ReadContext context) => new(file, tiles, context);

    public void Dispose()
    {
        opened.Reverse();
        opened.ForEach(each => each.Dispose());
        opened.Clear();
    }

    private TileArchive OpenArchive(FileContent file, ZippedKit? zipped, ReadContext context)
    {
        var tiles = zipped?.ExtractTiles() ?? file;
        if (zipped is not null)
            opened.Add(tiles);

        var archive = TileArchive.Open(tiles, context);
        opened.Add(archive);
        return archive;
    }

    private static (MapStyleFile Style, KitFiles Files) StyleOf(ZippedKit? zipped, ReadContext context) =>
        context.Options.MapStyle switch
        {
            { Folder: { } folder } local => (local, new LocalFiles(folder, context)),
            { } inline when zipped is not null => (inline, zipped.FilesAtRoot()),
            { } inline => throw new InputException(
                $"{inline.Name}: a MapLibre style needs its glyphs and sprite. " +
                "Upload one zip that holds them with the tiles."),
            null when context.Options.Style is not null => throw new InputException(
                "A zip of tiles is labelled in the MapLibre style that it holds. Leave the other style out."),
            null => zipped!.FindStyle(),
        };
}
