using System.IO.Compression;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Publishers.Kits;

/// <summary>One zip that holds a publisher's tiles, style, glyphs and sprite.</summary>
internal sealed class ZippedKit(FileContent zip, ReadContext context)
{
    private const string UsualStyle = "style.json";

    private readonly Dictionary<string, ZipArchiveEntry> entries = Archives.Entries(zip);

    public bool HasTiles => Named(".mbtiles", ".pmtiles").Count > 0;

    public FileContent ExtractTiles() => Named(".mbtiles", ".pmtiles") is [var only]
        ? Archives.InPlace(zip, entries[only]) ?? Archives.Extract(zip, entries[only], context)
        : throw new InputException(
            $"{zip.Name}: the zip holds several archives of tiles. A style is labelled from one.");

    /// <summary>The files beside a style that came with the settings, and not in the zip.</summary>
    public KitFiles FilesAtRoot() => new ZippedFiles(zip, entries, folder: "", context);

    public (MapStyleFile Style, KitFiles Files) FindStyle()
    {
        var root = FilesAtRoot();
        var names = Named(".json");
        if (names.FindAll(name => FileContent.LastSegment(name) == UsualStyle) is [_, ..] usual)
            names = usual;

        var styles = names
            .Select(name => (Entry: name, Json: TolerantJson.Parse(root.Read(name), root.NameOf(name))))
            .Where(file => MapStyleFile.IsOne(file.Json))
            .ToList();
        if (styles is not [var (entry, json)])
        {
            throw new InputException(styles.Count == 0
                ? $"{zip.Name}: the zip holds tiles, but no MapLibre style for them. " +
                    $"Add {UsualStyle} with its glyphs and sprite."
                : $"{zip.Name}: the zip holds several styles. Call the one to use {UsualStyle}.");
        }

        var folder = entry[..(entry.LastIndexOf('/') + 1)];
        return (new MapStyleFile(root.NameOf(entry), json), new ZippedFiles(zip, entries, folder, context));
    }

    /// <summary>Without the hidden twins that macOS adds.</summary>
    private List<string> Named(params string[] extensions) =>
    [
        .. entries.Keys
            .Where(name => extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
            .Where(name => !FileContent.LastSegment(name).StartsWith('.'))
            .Order(StringComparer.Ordinal),
    ];
}
