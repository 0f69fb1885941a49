using MapLabel.Engine;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using MapLabel.Formats.Publishers.Joining;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Formats.Publishers.Lettering;
using MapLabel.Formats.Publishers.Styles;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Publishers;

/// <summary>
/// The path from a publisher's tiles and style to a feature store. The tiles stream by once. What they name is dealt
/// out by its text, so that each share is small enough to hold, and has all the pieces and zooms of its labels.
/// </summary>
internal sealed class TileLoader(PublisherKit kit, ReadContext context)
{
    /// <summary>Of the archive. The named features of so much take some tens of MB to join.</summary>
    private const long BytesPerShare = 8 << 20;
    private const int MostShares = 16_384;
    private const int AllBuffers = 32 << 20;

    private readonly Dictionary<string, SpriteImage> images = ImagesOf(kit);
    private readonly ZoomRange range = context.Options.Zooms!;

    /// <summary>Takes all steps, for a whole archive.</summary>
    public static StoredMap Read(PublisherKit kit, ReadContext context, int chunksPerCell)
    {
        var loader = new TileLoader(kit, context);
        var scanner = loader.NewScanner();
        var builder = loader.Join(scanner.Scan(), kit.Archive.Size * (context.Options.Languages?.Count ?? 1));
        return TileStoreBuilder.Store(builder.Records, loader.CatalogOf(builder.Tally, scanner.Findings), chunksPerCell);
    }

    /// <summary>All sightings of one label have the same.</summary>
    public static ulong HashOf(Sighting sighting) => default(ContentHash).With(sighting.Name.Text).Value;

    public TileScanner NewScanner() => new(kit.Style, kit.Archive, images.ContainsKey, context);

    /// <param name="bytes">Of the tiles that they are from.</param>
    public TileStoreBuilder Join(IEnumerable<Sighting> sightings, long bytes)
    {
        var measure = new GlyphMeasure(kit.Glyphs);
        var styler = new LayerStyler(images);
        var looks = new LookMaker(kit.Style, range, styler, new TextSetter(measure), images.ContainsKey);
        var builder = new TileStoreBuilder(context);
        foreach (var subject in Dealt(sightings, bytes).SelectMany(share => SubjectsIn(share, kit.Style)))
        {
            context.Cancel.ThrowIfCancellationRequested();
            foreach (var feature in looks.FeaturesOf(subject))
                builder.Add(feature, subject);
        }

        builder.Tally.Notes.AddRange([.. measure.Notes(), .. styler.Notes()]);
        return builder;
    }

    /// <summary>It has no cells yet.</summary>
    public MapCatalog CatalogOf(TileTally tally, ScanFindings findings)
    {
        if (tally.Count == 0)
        {
            throw new InputException(
                $"{kit.Archive.Name}: {kit.Style.Name} gives none of its features a text at zooms {range}. " +
                "Compare its filters and text-field with the fields in the tiles, which ogrinfo lists.");
        }

        if (kit.Archive.Credit is { } credit)
            context.Credit(credit);

        context.Notes.AddRange([.. kit.Style.Notes(), .. CatalogParts.FewOfEach(tally.Notes)]);
        context.Notes.AddRange(findings.LackingLanguages.Select(Editions.NoteOnMissing));
        var deepest = kit.Style.LastTiles + TextLayer.ZoomShift;
        if (deepest > range.Last)
        {
            context.Notes.Add(
                $"The tiles go on to zoom {deepest}. " +
                $"In the layers that were taken over, no name comes after {range.Last}.");
        }

        return TileCatalog.Of(tally, findings, kit.Archive, context);
    }

    private static Dictionary<string, SpriteImage> ImagesOf(PublisherKit kit)
    {
        Dictionary<string, SpriteImage> images = [];
        foreach (var sprite in kit.Sprites)
            sprite.AddImagesTo(images);
        return images;
    }

    private RecordLog[] Dealt(IEnumerable<Sighting> sightings, long bytes)
    {
        var count = (int)Math.Min(bytes / BytesPerShare + 1, MostShares);
        var spool = context.NewSpool();
        var buffer = Math.Min(AllBuffers / count, RecordLog.UsualChunkSize);
        RecordLog[] shares = [.. Enumerable.Range(0, count).Select(_ => new RecordLog(spool, buffer))];

        var record = new ByteWriter();
        foreach (var sighting in sightings)
        {
            record.Clear();
            sighting.Write(record);
            shares[HashOf(sighting) % (ulong)count].Add(record.Written);
        }

        Array.ForEach(shares, share => share.Flush());
        return shares;
    }

    private static IEnumerable<Subject> SubjectsIn(RecordLog share, MapStyle style)
    {
        bool KeepsDirection(int layer) => !style.Taken[layer]["text-keep-upright"].Flag(new ExpressionInput());

        return share.Records()
            .Select(record => Sighting.Read(new ByteReader(record)))
            .GroupBy(sighting => sighting.Name)
            .SelectMany(namesakes => namesakes.Key.Tie == Tie.AtPoint
                ? PlaceJoiner.Join(namesakes)
                : LineJoiner.Join(namesakes, KeepsDirection));
    }
}
