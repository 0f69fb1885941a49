using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Makes a map's layer of OpenStreetMap's elements: what has a name to label, and the background that is only drawn.</summary>
internal sealed class OsmLayer
{
    private readonly OsmData data;
    private readonly ReadContext context;
    private readonly OsmExtents extents;
    private readonly OsmDuplicates places;

    private OsmLayer(OsmData data, Spool spool, ReadContext context)
    {
        this.data = data;
        this.context = context;
        extents = new OsmExtents(spool);
        places = new OsmDuplicates(data, spool);
    }

    public static SourceLayer Build(OsmData data, ReadContext context)
    {
        context.Credit("© OpenStreetMap contributors (ODbL)");
        using var spool = new Spool();
        new OsmLayer(data, spool, context).Build();
        return data.Layer;
    }

    private void Build()
    {
        foreach (var node in data.Nodes.AllShown())
            extents.Add(Add(node.Feature!, node.Feature!.Shape));
        foreach (var way in data.Ways.AllShown())
            extents.Add(Add(way.Feature!, ShapeOf(way)));

        var (frame, isExact) = OsmFrame.Choose(data.Bounds, extents);
        data.Layer.Frame = frame.IsNull || frame.Width > 180 ? null : [frame.MinX, frame.MinY, frame.MaxX, frame.MaxY];
        data.Layer.FrameNeedsMargin = !isExact;

        var asked = Projection.GivenFrame.InDegrees(context.Options);
        AddAreas(asked is [var west, var south, var east, var north] ? new Envelope(west, east, south, north) : frame);
        foreach (var place in places.Distinct(context.Cancel))
            data.Layer.Add(place.Finished());
    }

    private Shape ShapeOf(OsmElement way)
    {
        var stretches = data.Stretches(way.References);
        if (way.Feature!.Shape.Kind == FeatureKind.Line)
            return new Shape(FeatureKind.Line, [[.. stretches]]);

        var ring = stretches is [var whole] ? whole : [.. stretches.SelectMany(path => path)];
        return new Shape(FeatureKind.Area, [[ring]]);
    }

    /// <summary>These may have to be completed along the frame.</summary>
    private void AddAreas(Envelope frame)
    {
        var waters = new CutWaters(frame, extents);
        foreach (var (_, ways, feature) in data.Relations.AllShown())
        {
            var stretches = data.StretchesOfWays(ways.Distinct());
            Add(feature!, Multipolygons.Assemble(stretches, frame, feature!.Sort!.Type == "water" ? waters : null));
        }

        if (waters.Sea(data.StretchesOfWays(data.Coast)) is not { IsEmpty: false } sea)
            return;

        var schema = data.Layer.Schema;
        schema.Set(schema.Column("natural"), "sea");
        Add(new SourceFeature(sea, schema.TakeRow()) { Id = "sea", Sort = new FeatureSort("natural", "sea") }, sea);
    }

    private OsmThing Add(SourceFeature feature, Shape shape)
    {
        context.Cancel.ThrowIfCancellationRequested();
        feature.Shape = shape;
        var thing = new OsmThing(feature, data.Layer.Schema);
        if (thing is { Name: not null, HasShape: true, Kind: not FeatureKind.Line })
            places.Add(thing);
        else if (thing.HasShape || thing.Name is not null)
            data.Layer.Add(thing.Finished());
        return thing;
    }
}
