using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Storage;

/// <summary>One job's input, its feature store, the things that its activities hand each other, and its results.</summary>
internal interface IJobStore
{
    /// <summary>Only for use once the map is kept.</summary>
    IWorkStore Work { get; }

    /// <summary>Whether all steps run in this process, and none again after a failure.</summary>
    bool RunsEachStepOnce => false;

    Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation);

    /// <summary>Takes the map over, and disposes of it in time.</summary>
    Task KeepMapAsync(StoredMap map, CancellationToken cancellation);

    /// <summary>Null unless the input is larger than so many bytes, and is to be read in pieces.</summary>
    IReadingStore? ForLargeInput(long bytes, CancellationToken cancellation);

    Task<CellStore> OpenMapAsync(CancellationToken cancellation);

    /// <summary>Records a block's tiles as labelled, for whoever follows the job. It may be called twice.</summary>
    Task CountDoneAsync(int block, int tiles, CancellationToken cancellation);

    /// <summary>Writes a result file, which nobody sees before <see cref="CommitAsync"/>.</summary>
    Task WriteResultAsync(string file, Func<Stream, Task> write, CancellationToken cancellation);

    Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation);
}
