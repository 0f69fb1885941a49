using MapLabel.Engine.Maps;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The activities that read a map, whole or in pieces, and find each class's guideline.</summary>
internal static class Reading
{
    /// <summary>A durable host runs more activities than it has cores. So many pieces would take too much memory.</summary>
    private static readonly SemaphoreSlim PieceTurns = new(Environment.ProcessorCount);

    public static async Task<MapOutline> ReadMapAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var settings = job.Settings;
        job.Product.CheckSettings(settings);
        // Pins and an earlier result are matched with the whole map.
        var needsWhole = settings.Pins is not null || settings.Previous is not null;
        if (!needsWhole && job.InPieces(cancellation) is { } large && await LargeFiles.BeginAsync(large) is { } reading)
            return MapOutline.Before(reading.RoundsOf(stage: 0));

        var inputs = await job.Store.OpenInputsAsync(cancellation);
        var map = MapLoader.Read(
            inputs, job.LoadOptions, cancellation, settings.Pins?.AsInput(), settings.Previous, job.Host.ChunksPerCell);
        var catalog = map.Catalog = WithoutPaths(map.Catalog, inputs, settings);
        await job.Store.KeepMapAsync(map, cancellation);
        return OutlineOf(job, catalog);
    }

    public static async Task<StageWork> ReadPieceAsync(JobContext job, Piece piece, CancellationToken cancellation)
    {
        var reading = await LargeFiles.ResumeAsync(job.InPieces(cancellation)!);
        await PieceTurns.WaitAsync(cancellation);
        try
        {
            await reading.RunAsync(piece.Index);
            return StageWork.None;
        }
        finally
        {
            PieceTurns.Release();
        }
    }

    /// <param name="next">The stage after the one that has ended.</param>
    public static async Task<MapOutline> PlanStageAsync(JobContext job, Piece next, CancellationToken cancellation)
    {
        var large = job.InPieces(cancellation)!;
        var reading = await LargeFiles.ResumeAsync(large);
        if (await reading.SettleAsync(reading.Stages[next.Index - 1]) is not { } read)
            return MapOutline.Before(reading.RoundsOf(next.Index));

        var catalog = WithoutPaths(read, [large.Store.Input], job.Settings);
        await job.Store.Work.PutAsync(StoredNames.Catalog, catalog, cancellation);
        return OutlineOf(job, catalog);
    }

    public static async Task<StageWork> ReadGuidelinesAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var guidelines = await job.Guidelines.StyleClassesAsync(await job.Store.OpenMapAsync(cancellation), cancellation);
        await job.Store.Work.PutAsync(StoredNames.Guidelines, guidelines, cancellation);
        return new StageWork { Guidelines = guidelines.Outcome };
    }

    private static MapOutline OutlineOf(JobContext job, MapCatalog catalog)
    {
        if (catalog.Classes.Any(census => census is { Class.Kind: FeatureKind.Area, Named: > 0 }))
            job.PrepareAreas();

        job.Product.CheckMap(job, catalog);
        return new MapOutline(job.UsesGuidelinesOn(catalog), catalog.Cells.Count, catalog.LineGroups)
        {
            Pages = catalog.Pages.Count,
        };
    }

    /// <summary>Notes go into the report, which must not depend on where the files lay.</summary>
    private static MapCatalog WithoutPaths(MapCatalog catalog, IReadOnlyList<InputFile> inputs, MapSettings settings) =>
        catalog with { Notes = [.. catalog.Notes.Select(note => WithoutPaths(note, inputs, settings))] };
    private static string WithoutPaths(string note, IReadOnlyList<InputFile> inputs, MapSettings settings)
    {
        if (settings.Pins?.Name is { } pins && note.StartsWith($"{pins}: ", StringComparison.Ordinal))
            return $"pins{note[pins.Length..]}";

        string?[] paths =
            [.. inputs.Select(file => file.Name), settings.Previous?.Labels.Name, settings.Load.MapStyle?.Name];
        foreach (var path in paths.OfType<string>().OrderByDescending(path => path.Length))
        {
            // A folder's files follow a slash on every system.
            var trimmed = Path.TrimEndingDirectorySeparator(path);
            note = note.Replace(trimmed + Path.DirectorySeparatorChar, trimmed + '/', StringComparison.Ordinal);

            // Without its extension, a Shapefile's path also matches its other parts.
            var stem = Path.ChangeExtension(trimmed, null);
            if (stem.Length > 0)
                note = note.Replace(stem, Path.GetFileName(stem), StringComparison.Ordinal);
        }

        return note;
    }
}
