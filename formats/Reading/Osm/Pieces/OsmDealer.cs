using MapLabel.Formats.Pieces;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <summary>Sends the elements of one range of a file to their owners, and asks for what each of them will need.</summary>
internal sealed class OsmDealer(OsmStages stages, ReadingPiece piece, int pieceBytes)
{
    /// <summary>A piece's worth of nodes gives a sample of some hundreds.</summary>
    private const int BytesPerSampledNode = 4096;

    private readonly Outbox toNodes = piece.OutboxFor(stages.Nodes);
    private readonly Outbox toWays = piece.OutboxFor(stages.Ways);
    private readonly Outbox toRelations = piece.OutboxFor(stages.Relations);
    private readonly int stride = pieceBytes / BytesPerSampledNode + 1;
    private long nodesSeen;

    /// <summary>Where some of the nodes lie, for <see cref="Regions"/>.</summary>
    public List<long> Spots { get; } = [];

    public static long SpotAt(double longitude, double latitude) =>
        Regions.SpotAt(longitude / 360 + 0.5, latitude / 180 + 0.5);

    public void Deal(OsmData data)
    {
        foreach (var (node, position) in data.Positions.All())
        {
            toNodes.To(stages.OwnerOfNode(node), Topic.Positions).Position(node, position);
            Sample(node, data);
        }

        foreach (var node in data.Nodes.All())
            toNodes.To(stages.OwnerOfNode(node.Id), Topic.Nodes).Element(node);
        foreach (var way in data.Ways.All())
            DealWay(way, data);
        foreach (var relation in data.Relations.All())
            DealRelation(relation);

        foreach (var (way, number) in data.Routes.All())
        {
            var route = toWays.To(stages.OwnerOfWay(way), Topic.Routes);
            route.Signed(way);
            route.Text(number);
        }

        foreach (var way in data.Coast)
        {
            toRelations.To(OsmStages.SeaPiece, Topic.Coast).Signed(way);
            AskForWay(way, OsmStages.SeaPiece);
        }
    }

    private void DealWay(OsmElement way, OsmData data)
    {
        var owner = stages.OwnerOfWay(way.Id);
        toWays.To(owner, Topic.Ways).Element(way);
        foreach (var node in way.References)
        {
            if (node > OsmPositions.Nowhere)
                toNodes.To(stages.OwnerOfNode(node), Topic.NodesWanted).Wish(node, owner);
            else
                Sample(node, data);
        }
    }

    private void DealRelation(OsmElement relation)
    {
        var owner = stages.OwnerOfRelation(relation.Id);
        toRelations.To(owner, Topic.Relations).Element(relation);
        foreach (var way in relation.References)
            AskForWay(way, owner);

        foreach (var node in new[] { relation.Anchors.Label, relation.Anchors.Seat }.OfType<long>())
            toNodes.To(stages.OwnerOfNode(node), Topic.AnchorsWanted).Wish(node, owner);
    }

    private void AskForWay(long way, int asker) => toWays.To(stages.OwnerOfWay(way), Topic.WaysWanted).Wish(way, asker);

    private void Sample(long node, OsmData data)
    {
        if (nodesSeen++ % stride == 0 && data.Positions.TryGet(node, out var longitude, out var latitude))
            Spots.Add(SpotAt(longitude, latitude));
    }
}
