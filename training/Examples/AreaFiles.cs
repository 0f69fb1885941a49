using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Engine;
using MapLabel.Formats.Reading;

namespace MapLabel.Training.Examples;

internal sealed record DataSplit(IReadOnlyList<LabelledArea> Learn, IReadOnlyList<LabelledArea> HeldOut);

/// <summary>Reads the trainer's input, and sets aside the areas that it is measured on.</summary>
internal sealed class AreaFiles(LabelFields fields, string? crs, TextWriter log)
{
    public DataSplit Split(string[] inputs, string[] validation, TrainingPlan plan)
    {
        if (validation.FirstOrDefault(path => inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(path))) is { } both)
            throw new InputException($"{both}: a file cannot be both learned from and held out.");

        List<LabelledArea> learn = [], heldOut = [.. validation.SelectMany(Read)];
        foreach (var areas in inputs.Select(Read))
        {
            // Neighbours resemble each other, so a whole district is held out rather than scattered areas.
            var westToEast = areas.OrderBy(area => area.Shape.EnvelopeInternal.MinX).ThenBy(area => area.Shape).ToList();
            var kept = validation.Length > 0 ? areas.Count : areas.Count - areas.Count / 6;
            learn.AddRange(westToEast.Take(kept));
            heldOut.AddRange(westToEast.Skip(kept));
        }

        var labelled = learn.Count(area => area.Label is not null);
        if (plan.RuleShare < 1 && labelled == 0)
            throw new InputException(
                $"{string.Join(", ", inputs)}: {fields.Lacking} Name other fields with --label-x and --label-y, or use --rule-share 1.");

        log.WriteLine($"Learning from {learn.Count:N0} areas, {labelled:N0} with usable labels. {heldOut.Count:N0} are held out.");
        return new(learn, heldOut);
    }

    private List<LabelledArea> Read(string path)
    {
        var map = MapLoader.Load([InputFile.FromPath(path)], new() { TextIsOptional = true, Crs = crs }, CancellationToken.None);
        foreach (var note in map.Catalog.Notes.Where(note => !note.Contains("--text", StringComparison.Ordinal)))
            log.WriteLine(note);
        var areas = fields.Read(map.Scene, map.View.ToPixels, map.View.Scale, map.View.UnitsPerPixel);
        return areas.Count > 0 ? areas : throw new InputException($"{path}: there are no areas in it.");
    }
}
