using MapLabel.Engine.Work;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <summary>
/// The owner of some nodes, ways, relations or names. It takes them in with all that they refer to, as if that were a
/// small file, answers the other pieces, and makes its features as the reader of a whole file does.
/// </summary>
internal sealed class OsmOwner : IDisposable
{
    private readonly OsmStages stages;
    private readonly ReadingPiece piece;
    private readonly OsmData data;
    private readonly Spool spool = new();

    public OsmOwner(PbfFacts file, OsmStages stages, ReadingPiece piece)
    {
        this.stages = stages;
        this.piece = piece;
        data = new OsmData(file.File, file.Layer, PbfReader.Format, piece.Context);
        Maker = new OsmLayer(data, spool, piece.Context);
    }

    public OsmLayer Maker { get; }

    /// <summary>The features that it has made.</summary>
    public SourceLayer Layer => data.Layer;

    public void TakeElements()
    {
        foreach (var (node, position) in piece.Received(Topic.Positions).Select(OsmParcels.Position))
            data.Positions.Add(node, position);

        Take(Topic.Nodes, data.Nodes);
        Take(Topic.Ways, data.Ways);
        Take(Topic.Relations, data.Relations);
        foreach (var route in piece.Received(Topic.Routes))
            data.Routes.Add([route.Signed()], route.Text());
        foreach (var way in piece.Received(Topic.Coast))
            data.Coast.Add(way.Signed());
    }

    public void TakePlaces()
    {
        foreach (var place in piece.Received(Topic.Places))
        {
            var feature = place.Feature(Layer.Schema);
            Maker.Places.Add(new OsmThing(feature, Layer.Schema) { Spot = ShapeCodec.Decimal.Read(place) });
        }
    }

    public void Answer()
    {
        AnswerWays();
        AnswerRelations();
    }

    /// <summary>Named points and areas go to the owner of their name, who will know their twins.</summary>
    public void SendPlaces()
    {
        var outbox = piece.OutboxFor(stages.Places);
        foreach (var place in Maker.Places.All())
        {
            var parcel = outbox.To(stages.Places.OwnerOf(default(ContentHash).With(place.Name!).Value), Topic.Places);
            parcel.Feature(place.Feature);
            ShapeCodec.Decimal.Write(parcel, place.Spot);
        }
    }

    /// <param name="count">Is told of each feature.</param>
    public void SendFeatures(Regions regions, Action<SourceFeature> count)
    {
        var outbox = piece.OutboxFor(stages.Regions);
        int AnyRegion(string id) => stages.Regions.OwnerOf(default(ContentHash).With(id).Value);
        foreach (var feature in Layer.Features())
        {
            var centre = feature.Shape.Extent().Centre;
            var region = centre is null ? AnyRegion(feature.Id!) : regions.RegionOf(OsmDealer.SpotAt(centre.X, centre.Y));
            outbox.To(region, Topic.Features).Feature(feature);
            count(feature);
        }

        foreach (var name in Layer.LeftOut.All())
            name.Write(outbox.To(AnyRegion(name.Id), Topic.LeftOut));
    }

    public void Dispose()
    {
        data.Dispose();
        spool.Dispose();
    }

    private void Take(Topic topic, OsmElements elements)
    {
        foreach (var record in piece.Received(topic))
        {
            var (id, references, feature, leftOut, anchors) = record.Element(Layer.Schema);
            elements.Add(id, references, feature, leftOut, anchors);
        }
    }

    private void AnswerWays()
    {
        var outbox = piece.OutboxFor(stages.Ways);
        foreach (var (node, asker) in piece.Received(Topic.NodesWanted).Select(OsmParcels.Wish))
        {
            if (data.Positions.TryGet(node, out var position))
                outbox.To(asker, Topic.Positions).Position(node, position);
        }
    }

    private void AnswerRelations()
    {
        var outbox = piece.OutboxFor(stages.Relations);
        foreach (var (node, asker) in piece.Received(Topic.AnchorsWanted).Select(OsmParcels.Wish))
        {
            if (data.Positions.TryGet(node, out var position))
                outbox.To(asker, Topic.Positions).Position(node, position);
            if (data.Nodes.Find(node) is { } anchor)
                outbox.To(asker, Topic.Nodes).Element(anchor);
        }

        foreach (var (id, asker) in piece.Received(Topic.WaysWanted).Select(OsmParcels.Wish).Distinct().Order())
        {
            if (data.Ways.Find(id) is not { } way)
                continue;

            var path = Array.ConvertAll(way.References, data.Positions.Inlined);
            outbox.To(asker, Topic.Ways).Element(new OsmElement(id, path, Feature: null, LeftOut: null, OsmAnchors.None));
        }
    }
}
