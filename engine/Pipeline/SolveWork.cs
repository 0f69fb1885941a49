using MapLabel.Engine.Seams;

namespace MapLabel.Engine.Pipeline;

/// <summary>What solving or stitching a block took, for the report.</summary>
/// <param name="ReusedTiles">Tiles whose answers came from an earlier job.</param>
internal sealed record SolveWork(int Bands, int BandSlots, int ReusedTiles = 0);
