using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Scenes;

/// <summary>Turns layers on the common plane into features in pixels, and accounts for every one that does not make it.</summary>
internal sealed class SceneBuilder(MapView view, ReadContext context)
{
    private readonly List<SkippedFeature> skipped = [];
    private readonly List<LayerSummary> summaries = [];

    public List<MapFeature> Features { get; } = [];

    public void Add(SourceLayer layer)
    {
        var (originX, originY, unitsPerPixel) = (view.OriginX, view.OriginY, view.UnitsPerPixel);
        layer.ForEachPath((_, path) =>
        {
            for (var i = 0; i < path.Length; i += 2)
            {
                path[i] = (path[i] - originX) / unitsPerPixel;
                path[i + 1] = (path[i + 1] - originY) / unitsPerPixel;
            }
        });

        var meanings = new FieldMeanings(layer, context);
        var repair = new GeometryRepair(view.Width, view.Height);
        var kinds = new int[3];
        var skippedBefore = skipped.Count;
        Features.EnsureCapacity(Features.Count + layer.Features.Count);
        foreach (var feature in layer.Features)
        {
            context.Cancel.ThrowIfCancellationRequested();
            if (repair.Build(feature) is { } geometry)
            {
                Features.Add(meanings.ToFeature(feature, geometry));
                kinds[(int)feature.Shape.Kind]++;
            }
            else
                skipped.Add(new(layer.Name, feature.Id!, feature.IdIsNumber, feature.Text, feature.Problem ?? "it has no geometry"));
            // Lets a large layer's first copy of its coordinates go while the second is made.
            feature.Shape = Shape.None;
        }

        if (repair.Repaired.Count > 0)
            context.Notes.Add($"{layer.File}: repaired the invalid geometry of these features: {ReadContext.Some(repair.Repaired)}.");
        if (repair.Unchecked.Count > 0)
            context.Notes.Add(
                $"{layer.File}: these areas are too jagged to check, and are used as they are: {ReadContext.Some(repair.Unchecked)}.");
        double[] extent = layer.Extent.IsNull ? [] : [layer.Extent.MinX, layer.Extent.MinY, layer.Extent.MaxX, layer.Extent.MaxY];
        summaries.Add(new(
            layer.Name, layer.File, layer.Format, layer.System.Title, kinds[0], kinds[1], kinds[2], skipped.Count - skippedBefore,
            extent, layer.Schema.Names, layer.TextField));
        layer.Features.Clear();
    }

    public LoadedMap Build() => new(
        new Scene(view.Width, view.Height, view.Zoom, Features),
        view,
        Features.Count + skipped.Count,
        skipped,
        context.Notes,
        context.Credits,
        summaries);
}
