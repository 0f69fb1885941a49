using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The activities that see the whole map, as a stream: reading it, and finding each class's guideline.</summary>
internal static class Reading
{
    public static async Task<MapOutline> ReadMapAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var settings = job.Settings;
        job.Product.CheckSettings(settings);
        var inputs = await job.Store.OpenInputsAsync(cancellation);
        var map = MapLoader.Read(
            inputs, job.LoadOptions, cancellation, settings.Pins?.AsInput(), settings.Previous, job.Host.ChunksPerCell);
        var catalog = map.Catalog =
            map.Catalog with { Notes = [.. map.Catalog.Notes.Select(note => WithoutPaths(note, inputs, settings))] };
        await job.Store.KeepMapAsync(map, cancellation);
        if (catalog.Classes.Any(census => census is { Class.Kind: FeatureKind.Area, Named: > 0 }))
            job.PrepareAreas();

        job.Product.CheckMap(job, catalog);
        return new MapOutline(job.UsesGuidelinesOn(catalog), catalog.Cells.Count, catalog.LineGroups)
        {
            Pages = catalog.Pages.Count,
        };
    }

    public static async Task<StageWork> ReadGuidelinesAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var guidelines = await job.Guidelines.StyleClassesAsync(await job.Store.OpenMapAsync(cancellation), cancellation);
        await job.Store.Work.PutAsync(StoredNames.Guidelines, guidelines, cancellation);
        return new StageWork { Guidelines = guidelines.Outcome };
    }

    /// <summary>Notes go into the report, which must not depend on where the files lay.</summary>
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
