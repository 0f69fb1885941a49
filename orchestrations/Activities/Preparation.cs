using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The activities before the tiles: read the map, find each class's guideline, then style and plan.</summary>
internal static class Preparation
{
    public static async Task<MapOutline> ReadMapAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var settings = job.Settings;
        var options = settings.Load with { Limits = job.Host.Limits, TextIsOptional = settings.Style?.SetsText ?? false };
        var inputs = await job.Store.OpenInputsAsync(cancellation);
        var map = MapLoader.Load(inputs, options, cancellation, settings.Pins?.AsInput(), settings.Previous);
        map = map with { Notes = [.. map.Notes.Select(note => WithoutPaths(note, inputs, settings))] };
        await job.Store.PutAsync(StoredNames.ReadMap, map, cancellation);
        return new MapOutline(UsesGuidelines(job));
    }

    public static async Task<StageWork> ReadGuidelinesAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var map = await job.Store.GetAsync<LoadedMap>(StoredNames.ReadMap, cancellation);
        var guidelines = await job.Guidelines.StyleClassesAsync(map.Scene, cancellation);
        await job.Store.PutAsync(StoredNames.Guidelines, guidelines, cancellation);
        return new StageWork { Guidelines = guidelines.Outcome };
    }

    public static async Task<PlanOutline> PlanTilesAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var guidelines = UsesGuidelines(job) ? await job.Store.GetAsync<ClassGuidelines>(StoredNames.Guidelines, cancellation) : null;
        var map = await StyleAsync(job, guidelines, cancellation);
        var options = job.Settings.Solve with { Objective = job.Settings.Style?.Objective ?? guidelines?.Objective ?? Objective.Readable };
        var loading = Task.Factory.StartNew(() => job.Areas.Prepare(map.Scene), cancellation, default, TaskScheduler.Current);
        var plan = TilePlanner.Plan(map.Scene, options, JobContext.Fonts, job.Host.Threads);
        await loading;
        job.Host.Limits.CheckTiles(plan.Tiles.Count);

        var quota = job.Guidelines.Proposes ? job.Guidelines.ChooseSlots(plan.Tiles, guidelines?.Calls ?? 0) : null;
        var answers = await StoreWorkAsync(job.Store, [plan.Tiles, .. plan.SeamRounds], quota, cancellation);
        await job.Store.PutAsync(StoredNames.PlannedMap, new PlannedMap(map, options, plan.Index, answers), cancellation);

        var needs = new Needs[plan.Tiles.Count];
        for (var index = 0; index < needs.Length; index++)
        {
            var tile = plan.Tiles[index];
            var proposes = quota?.ByTile.ContainsKey(tile.Name) == true;
            needs[index] = (proposes ? Needs.Proposals : 0) | (job.Areas.HasWork(tile) ? Needs.Areas : 0);
        }

        return new PlanOutline([needs, .. plan.SeamRounds.Select(bands => new Needs[bands.Count])], new StageWork
        {
            Guidelines = guidelines is null
                ? new(StageStatus.Skipped, "The guidelines are switched off.", new Dictionary<string, long>())
                : null,
            Proposals = quota?.Outcome ?? GuidelineAdvisor.NoProposals,
            Areas = job.Areas.Skipped,
            Conflicts = ConflictWork(plan),
        });
    }

    /// <summary>Notes go into the report, which must not depend on where the files lay.</summary>
    private static string WithoutPaths(string note, IReadOnlyList<InputFile> inputs, MapSettings settings)
    {
        if (settings.Pins?.Name is { } pins && note.StartsWith($"{pins}: ", StringComparison.Ordinal))
            return $"pins{note[pins.Length..]}";

        foreach (var file in inputs.Append(settings.Previous?.Labels).OfType<InputFile>().OrderByDescending(file => file.Name.Length))
        {
            // Without its extension, a Shapefile's path also matches its other parts.
            var stem = Path.ChangeExtension(Path.TrimEndingDirectorySeparator(file.Name), null);
            if (stem.Length > 0)
                note = note.Replace(stem, Path.GetFileName(stem), StringComparison.Ordinal);
        }

        return note;
    }

    private static bool UsesGuidelines(JobContext job) =>
        !HostSettings.None.Equals(job.Host.Guidelines.Path, StringComparison.OrdinalIgnoreCase);

    private static async Task<LoadedMap> StyleAsync(JobContext job, ClassGuidelines? guidelines, CancellationToken cancellation)
    {
        var map = await job.Store.GetAsync<LoadedMap>(StoredNames.ReadMap, cancellation);
        job.Store.Release(StoredNames.ReadMap);
        var styled = StyleResolver.Apply(map.Scene, sort => guidelines?.For(sort), job.Settings.Preferred, job.Settings.Style);
        return map with { Scene = styled };
    }

    private static async Task<List<string>> StoreWorkAsync(
        IJobStore store, IReadOnlyList<IReadOnlyList<WorkArea>> rounds, ProposalQuota? quota, CancellationToken cancellation)
    {
        var answers = new List<string>();
        var answersOf = new Dictionary<string, string>();
        for (var round = 0; round < rounds.Count; round++)
        {
            var areas = rounds[round];
            await Transfers.ForEachAsync(areas.Count, index =>
            {
                var area = areas[index];
                answers.Add(answersOf[area.Name] = StoredNames.Answers(round, index));
                string[] after = [.. area.After.Select(name => answersOf[name])];
                var work = new PlannedWork(area, after, quota?.ByTile.GetValueOrDefault(area.Name) ?? []);
                return store.PutAsync(StoredNames.Work(round, index), work, cancellation);
            });
        }

        return answers;
    }

    private static StageOutcome ConflictWork(MapPlan plan) => new(
        plan.Tiles.Count > 0 ? StageStatus.Ran : StageStatus.Skipped,
        plan.Tiles.Count > 0 ? "The tiles were solved and their seams stitched." : "The map has nothing to label.",
        new Dictionary<string, long>
        {
            ["tiles"] = plan.Tiles.Count,
            ["slots"] = plan.Tiles.Sum(tile => tile.Slots.Count),
            ["bands"] = plan.SeamRounds.Sum(bands => bands.Count),
            ["bandSlots"] = plan.SeamRounds.Sum(bands => bands.Sum(band => band.Slots.Count)),
        });
}
