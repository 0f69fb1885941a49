using MapLabel.Engine.Work;
using MapLabel.Formats.Pieces;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <param name="File">What messages call it.</param>
internal sealed record PbfFacts(string File, string Layer, long Bytes, int PieceBytes);

/// <summary>
/// The stages of a PBF file, and which piece owns what. Elements are dealt out by their ids, so the file may be in any
/// order. A way asks the owners of its nodes where they lie, and a relation asks the owners of its ways.
/// </summary>
internal sealed class OsmStages
{
    /// <summary>The piece of the relations that puts the coast together.</summary>
    public const int SeaPiece = 0;

    /// <summary>Relations and places are a small part of a file.</summary>
    private const int PiecesPerMinorPiece = 4;

    // Ids that differ in only so many last bits stay together, since they were mostly mapped together.
    private const int NodeBits = 10;
    private const int WayBits = 6;
    private const int RelationBits = 3;

    public OsmStages(PbfFacts file)
    {
        var pieces = (int)((file.Bytes - 1) / file.PieceBytes) + 1;
        var few = (pieces - 1) / PiecesPerMinorPiece + 1;
        Decoding = new("decoding", pieces);
        Nodes = new("nodes", pieces, Decoding);
        Ways = new("ways", pieces, Decoding, Nodes);
        Relations = new("relations", few, Decoding, Nodes, Ways);
        Places = new("places", few, Nodes, Ways, Relations);
        Regions = new("regions", pieces, Nodes, Ways, Relations, Places);
    }

    public ReadingStage Decoding { get; }

    public ReadingStage Nodes { get; }

    public ReadingStage Ways { get; }

    public ReadingStage Relations { get; }

    /// <summary>Finds what is mapped twice, by name.</summary>
    public ReadingStage Places { get; }

    public ReadingStage Regions { get; }

    public int OwnerOfNode(long id) => Nodes.OwnerOf(HashOf(id >> NodeBits));

    public int OwnerOfWay(long id) => Ways.OwnerOf(HashOf(id >> WayBits));

    public int OwnerOfRelation(long id) => Relations.OwnerOf(HashOf(id >> RelationBits));

    public static ulong HashOf(long number) => default(ContentHash).With(number).Value;
}
