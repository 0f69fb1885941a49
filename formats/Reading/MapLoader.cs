using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Publishers;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Series;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Reading;

/// <summary>The one path from files, uploads and request bodies to a feature store.</summary>
internal static class MapLoader
{
    /// <summary>Streams the inputs into cells. Memory does not grow with the number of features.</summary>
    /// <exception cref="InputException">An input or an option is at fault.</exception>
    /// <exception cref="DiskFullException">The scratch files do not fit.</exception>
    public static StoredMap Read(
        IReadOnlyList<InputFile> inputs, LoadOptions options, CancellationToken cancel,
        InputFile? pins = null, PreviousResult? previous = null, int chunksPerCell = CellWriter.UsualChunksPerCell)
    {
        options.Validate();
        using var context = new ReadContext(options, cancel);
        using var opened = PublisherKit.MayBeIn(inputs, options) ? FileContent.Open(inputs[0], context) : null;
        using var kit = opened is null ? null : PublisherKit.Open(opened, context);
        if (kit is not null)
        {
            if (previous is not null)
                throw new InputException("--previous cannot be used with a MapLibre style.");

            return pins is null
                ? TileLoader.Read(kit, context, chunksPerCell)
                : throw new InputException($"{pins.Name}: pins cannot be used with a MapLibre style.");
        }

        var layers = LayerReader.Read(inputs, context, opened);
        var earlier = previous?.Read(context);

        var sheets = SheetLines.Among(layers, context);
        layers.RemoveAll(layer => layer == sheets?.Layer);
        ChooseTexts(layers, context);
        var plane = CommonPlane.Project(sheets is null ? layers : [.. layers, sheets.Layer], context);
        var view = ViewChooser.Choose(layers, plane, earlier?.View, context);

        var map = Store(layers, view, classes: [], chunksPerCell, context);
        try
        {
            if (options.Series.IsOn)
                map.Catalog = SeriesPages.AddTo(map, layers, sheets, plane, context);
            if (pins is not null || earlier is not null)
                map.Catalog = FeatureEdits.Apply(map, pins, earlier, context);
            map.Catalog = map.Catalog with { Zooms = options.Zooms };
            return map;
        }
        catch
        {
            map.Dispose();
            throw;
        }
    }

    /// <summary>Reads a map into memory, in the order of its rows, for tools that work on a town at most.</summary>
    public static LoadedMap Load(
        IReadOnlyList<InputFile> inputs, LoadOptions options, CancellationToken cancel,
        InputFile? pins = null, PreviousResult? previous = null)
    {
        using var map = Read(inputs, options, cancel, pins, previous, chunksPerCell: int.MaxValue);
        var view = map.Catalog.View;
        return new LoadedMap(new Scene(view.Width, view.Height, view.Zoom, [.. map.Features()]), map.Catalog);
    }

    public static void ChooseTexts(List<SourceLayer> layers, ReadContext context)
    {
        TextFieldChooser.Choose(layers, context);
        foreach (var layer in layers)
            FieldMeanings.ReadTextAndPins(layer, context);

        var fields = layers.SelectMany(layer => layer.Schema.Names);
        var lacking = context.Options.Languages?.Where(language => !Editions.IsAmong(language, fields)) ?? [];
        context.Notes.AddRange(lacking.Select(Editions.NoteOnMissing));
    }

    /// <param name="layers">On the common plane.</param>
    /// <param name="classes">Those of the whole map, if the layers are only a region of it.</param>
    public static StoredMap Store(
        List<SourceLayer> layers, MapView view, IReadOnlyList<FeatureClass> classes, int chunksPerCell, ReadContext context)
    {
        var spool = new Spool();
        try
        {
            var samples = layers.SelectMany(layer => layer.Samples()).Where(feature => !feature.Shape.IsEmpty);
            var bounds = samples.ToLookup(
                feature => StoreBuilder.IsBackdrop(feature, context), feature => feature.Shape.Bounds());
            var writer = new CellWriter([.. bounds[false]], chunksPerCell, spool, backdrop: [.. bounds[true]]);
            var isRegion = classes.Count > 0;
            var skipped = isRegion ? new SkippedSorter(spool, SkippedSorter.SmallPageBytes) : new SkippedSorter(spool);
            var builder = new StoreBuilder(view, new ClassTally(classes), writer, skipped, context);
            foreach (var layer in layers)
                builder.Add(layer);

            var cells = writer.Finish();
            var skippedPages = skipped.Finish();
            return new StoredMap(builder.Catalog(cells, skippedPages), cells, skippedPages, spool);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }
}
