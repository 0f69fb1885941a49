using System.Runtime.InteropServices;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>Turns layers on the common plane into the cells of a store, and accounts for every feature that does not make it.</summary>
internal sealed class StoreBuilder(
    MapView view, ClassTally classes, CellWriter cells, SkippedSorter skipped, ReadContext context)
{
    /// <summary>The lines of one group are unpacked together, to about twenty times this.</summary>
    public const int LineBytesPerGroup = 4 << 20;

    // One thread unpacks and mends so much while another stores what came before.
    private const int FeaturesPerBatch = 2048;
    private const int VerticesPerBatch = 200_000;

    private readonly List<LayerSummary> summaries = [];
    private readonly ByteWriter record = new();
    private readonly Languages languages = new();
    private readonly Rect nearFrame = view.OnPlane(DrawnAmount.Margin);
    private readonly bool mergesAreas = context.Options.RulesMayFollow
        || context.Options.Style?.Rules.Any(rule => rule.ApplyTo(LabelStyle.Default).MergeAreas) == true;
    private long lineBytes;
    private long drawnFeatures;
    private long drawnVertices;
    private double drawnSpan;
    private double drawnCover;

    /// <summary>Where a style may name any area, none is, since twins must share a cell to be told apart.</summary>
    public static bool IsBackdrop(SourceFeature feature, ReadContext context) =>
        feature is { Text: null, Shape.Kind: FeatureKind.Area } && !context.Options.TextIsOptional;

    public void Add(SourceLayer layer)
    {
        var mender = new ShapeMender(layer, view);
        var kinds = new long[3];
        var skippedBefore = skipped.Count;
        Cores.Relay(Batches(layer, mender), batch =>
        {
            foreach (var (source, feature, shape) in batch)
            {
                if (feature is null)
                {
                    skipped.Add(new(layer.Name, source.Id!, source.IdIsNumber, source.Text, source.Problem!));
                    continue;
                }
                Store(source, feature, shape);
                kinds[(int)shape.Kind]++;
            }
        });

        long drawnWithoutName = 0;
        foreach (var name in layer.LeftOut.All())
        {
            skipped.Add(new(layer.Name, name.Id, IdIsNumber: false, name.Name, name.Reason));
            drawnWithoutName += name.IsDrawn ? 1 : 0;
        }

        context.Notes.AddRange(mender.Notes());
        var notStored = skipped.Count - skippedBefore - drawnWithoutName;
        var box = layer.Extent;
        summaries.Add(new(
            layer.Name, layer.File, layer.Format, layer.System.Title, kinds[0], kinds[1], kinds[2], notStored,
            box.IsNull ? [] : [box.MinX, box.MinY, box.MaxX, box.MaxY], layer.Schema.Names, layer.TextField));
    }

    public MapCatalog Catalog(List<Cell> finished, List<RecordLog> skippedPages) => new()
    {
        View = view,
        Layers = summaries,
        Skipped = new SkippedAmount(skipped.Count, skippedPages.Count, skippedPages.Sum(page => page.Bytes)),
        Notes = context.Notes,
        Credits = context.Credits,
        Classes = classes.Census,
        Cells = finished.ConvertAll(cell => cell.Bounds),
        BackdropCells = [.. Enumerable.Range(0, finished.Count).Where(cell => finished[cell].IsBackdrop)],
        Bytes = finished.Sum(cell => cell.Log.Bytes),
        Language = languages.Guess(),
        LineGroups = classes.Census.Exists(each => each.Class.Kind != FeatureKind.Point)
            ? (int)(lineBytes / LineBytesPerGroup) + 1
            : 0,
        Drawn = new DrawnAmount(drawnFeatures, drawnVertices, drawnSpan, drawnCover),
    };

    /// <summary>A hash of what the file says of the feature, so that neither the zoom nor the order of the rows can change it.</summary>
    private static ulong KeyOf(SourceFeature source, string layer)
    {
        var hash = source.IdIsRow ? new ContentHash(source.Fields.Hash()) : default(ContentHash).With(source.Id!);
        foreach (var part in source.Shape.Parts)
        {
            foreach (var path in part)
                hash = hash.With(path);
        }

        return hash.With(layer).Value;
    }

    private IEnumerable<List<Prepared>> Batches(SourceLayer layer, ShapeMender mender)
    {
        var meanings = new FieldMeanings(layer, view, context);
        List<Prepared> batch = [];
        var vertices = 0L;
        foreach (var source in layer.Features())
        {
            var shape = mender.Mend(source);
            batch.Add(new Prepared(source, shape is { } usable ? meanings.ToFeature(source, usable) : null, shape ?? Shape.None));
            vertices += source.Shape.Vertices();
            if (batch.Count < FeaturesPerBatch && vertices < VerticesPerBatch)
                continue;
            yield return batch;
            (batch, vertices) = ([], 0);
        }
        yield return batch;
    }

    private void Store(SourceFeature source, MapFeature feature, Shape shape)
    {
        var featureClass = classes.Count(feature);
        if (feature.Text is not null)
            languages.Count(feature.Text);

        var bounds = shape.Bounds();
        var head = RecordHead.Of(bounds, KeyOf(source, feature.Layer), featureClass, isNamed: feature.Text is not null);
        record.Clear();
        CellRecord.Write(record, head, feature, source.Fields.Bytes, shape);
        cells.Add(head, record.Written, IsBackdrop(source, context));

        // Where the text is optional, a style's template may yet give a line its name.
        var mayJoin = shape.Kind == FeatureKind.Line || (shape.Kind == FeatureKind.Area && mergesAreas);
        if (mayJoin && (feature.Text is not null || context.Options.TextIsOptional))
            lineBytes += record.Length;
        if (nearFrame.Meets(bounds))
        {
            drawnFeatures++;
            drawnVertices += shape.Vertices();
            var inFrame = view.PlaneToPixels(bounds.Intersection(nearFrame));
            drawnSpan += Math.Ceiling(inFrame.Width() + inFrame.Height());
            drawnCover += shape.Kind == FeatureKind.Area ? Math.Ceiling(inFrame.Width() * inFrame.Height()) : 0;
        }
    }

    /// <param name="Feature">Null if it has no usable geometry.</param>
    private sealed record Prepared(SourceFeature Source, MapFeature? Feature, Shape Shape);
}
