using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Pieces;

/// <summary>What a host gives the pieces of one large file.</summary>
internal interface IReadingStore
{
    /// <summary>It can be opened again and again, and only the ranges that are read are fetched.</summary>
    InputFile Input { get; }

    /// <summary>Of what a step puts here, all counts or nothing.</summary>
    IWorkStore Work { get; }

    /// <summary>The same store, for what is too large to hold back until a step ends.</summary>
    IWorkStore AtOnce { get; }

    /// <summary>Stores the cells of a part of the map. Its catalog comes back, and says where they are.</summary>
    Task<MapCatalog> KeepPartAsync(StoredMap part, CancellationToken cancellation);
}

/// <param name="PieceBytes">How much of the file one piece reads.</param>
internal sealed record ReadingJob(
    IReadingStore Store, LoadOptions Options, int PieceBytes, int ChunksPerCell, CancellationToken Cancellation);
