using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <summary>All that the regions of one file must agree on.</summary>
/// <param name="WestEdge">See <see cref="SourceLayer.WestEdge"/>.</param>
internal sealed record OsmPlan(
    PbfFacts File, OsmFraming Framing, IReadOnlyList<string> Fields, IReadOnlyList<FeatureClass> Classes,
    string? TextField, double? WestEdge, MapView View, IReadOnlyList<string> Notes)
{
    /// <summary>Chooses as for a whole file, with a layer of samples in its stead.</summary>
    public static async Task<OsmPlan> ChooseAsync(
        PbfFacts file, OsmFraming framing, IAsyncEnumerable<OsmCensus> censuses, ReadContext context)
    {
        var sample = NewLayer(file, framing, context);
        framing.Explain(file.File, context);
        HashSet<FeatureClass> classes = [];
        var bounds = Rect.Empty;
        await foreach (var census in censuses)
        {
            foreach (var field in census.Fields)
                sample.Schema.Column(field);
            foreach (var name in census.Names)
                AddBox(sample, name.Bounds, name.IsArea, name.Text, context.Options);

            classes.UnionWith(census.Classes);
            bounds = bounds.Union(census.Bounds);
        }

        if (bounds != Rect.Empty)
        {
            AddBox(sample, Rect.At(bounds.MinX, bounds.MinY), isArea: false, text: null, context.Options);
            AddBox(sample, Rect.At(bounds.MaxX, bounds.MaxY), isArea: false, text: null, context.Options);
        }

        sample.Close();
        List<SourceLayer> layers = [sample];
        MapLoader.ChooseTexts(layers, context);
        var view = ViewChooser.Choose(layers, CommonPlane.Project(layers, context), earlier: null, context);
        return new OsmPlan(
            file, framing, sample.Schema.Names, [.. classes], sample.TextField, sample.WestEdge, view, context.Notes);
    }

    /// <summary>An empty layer for a region's features.</summary>
    public SourceLayer NewLayer(ReadContext context)
    {
        var layer = NewLayer(File, Framing, context);
        foreach (var field in Fields)
            layer.Schema.Column(field);

        layer.TextField = TextField;
        layer.WestEdge = WestEdge;
        return layer;
    }

    public StoredMap Store(SourceLayer region, int chunksPerCell, ReadContext context)
    {
        region.Close();
        FieldMeanings.ReadTextAndPins(region, context);
        CommonPlane.Project([region], context);
        return MapLoader.Store([region], View, Classes, chunksPerCell, context);
    }

    private static SourceLayer NewLayer(PbfFacts file, OsmFraming framing, ReadContext context)
    {
        var layer = OsmData.NewLayer(file.File, file.Layer, PbfReader.Format, context);
        framing.ApplyTo(layer);
        return layer;
    }

    private static void AddBox(SourceLayer layer, Rect box, bool isArea, string? text, LoadOptions options)
    {
        if (text is not null)
            layer.Schema.Set(layer.Schema.Column(OsmCensus.TextFieldOf(options)), text);

        var (west, south, east, north) = box;
        var shape = isArea
            ? new Shape(FeatureKind.Area, [[[west, south, east, south, east, north, west, south]]])
            : Shape.Point((west + east) / 2, (south + north) / 2);
        layer.Add(new SourceFeature(shape, layer.Schema.TakeRow()));
    }
}
