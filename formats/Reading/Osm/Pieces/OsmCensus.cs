using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <summary>A named feature, as far as the choice of a zoom looks at it.</summary>
internal sealed record NamedBox(string Text, Rect Bounds, bool IsArea);

/// <summary>What one piece has made, for the steps that choose the frame and the view.</summary>
internal sealed class OsmCensus
{
    public IReadOnlyList<string> Fields { get; set; } = [];

    public HashSet<FeatureClass> Classes { get; init; } = [];

    /// <summary>In degrees.</summary>
    public Rect Bounds { get; set; } = Rect.Empty;

    /// <summary>A sample, with the outermost.</summary>
    public List<OsmExtent> Extents { get; set; } = [];

    /// <summary>The first few in the frame that was asked for.</summary>
    public List<NamedBox> Names { get; init; } = [];

    public static string TextFieldOf(LoadOptions options) => options.Text?.Trim() ?? "name";

    /// <summary>Returns what counts each feature of a layer.</summary>
    /// <param name="pieces">How many share the work of this stage.</param>
    public Action<SourceFeature> CounterOf(SourceLayer layer, LoadOptions options, int pieces)
    {
        Fields = layer.Schema.Names;
        var text = layer.Schema.Find(TextFieldOf(options));
        var mostNames = 2 * ZoomChooser.MostNames / pieces;
        Rect? asked = GivenFrame.InDegrees(options) is [var west, var south, var east, var north] && west < east
            ? new Rect(west, south, east, north)
            : null;

        return feature =>
        {
            if (feature.Shape.IsEmpty)
                return;

            var (kind, bounds) = (feature.Shape.Kind, feature.Shape.Bounds());
            Classes.Add(new FeatureClass(layer.Name, kind, feature.Sort!.Class, feature.Sort.Type));
            Bounds = Bounds.Union(bounds);
            if (Names.Count < mostNames && asked?.Meets(bounds) != false && feature.Fields.At(text) is string name)
                Names.Add(new NamedBox(name, bounds, kind == FeatureKind.Area));
        };
    }
}
