using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Matches a pins file and an earlier result to a stored map. Only the features that they may mean are held.</summary>
internal static class FeatureEdits
{
    /// <summary>The map's catalog with its edits.</summary>
    public static MapCatalog Apply(StoredMap map, InputFile? pins, EarlierLabels? earlier, ReadContext context)
    {
        var view = map.Catalog.View;
        var pinsFile = (pins ?? earlier?.Corrections) is { } file ? new PinsFile(file, view, context) : null;
        var corrections = pinsFile?.Corrections ?? [];
        corrections = earlier?.Recognise(corrections, view, context) ?? corrections;
        if (pins is null && corrections.Count > 0)
            context.Notes.Add($"The earlier result's corrections are carried over: {corrections.Count:N0}.");

        var keys = corrections.Select(given => given.Key).Concat(pinsFile?.Keys ?? []).Concat(earlier?.Keys ?? []);
        var spots = corrections.Select(given => given.Correction.OnFeature).OfType<Spot>();
        var languages = context.Options.Languages ?? [];
        var sieve = new FeatureSieve([.. keys], spots, languages);
        bool MayBeMeant(MapFeature feature)
        {
            context.Cancel.ThrowIfCancellationRequested();
            return sieve.Passes(feature);
        }

        var found = map.Features().Where(MayBeMeant).Select(Detached).OrderBy(feature => feature.Key).ToArray();
        var finder = new FeatureFinder([.. found], map.Catalog.Layers.Select(layer => layer.Name), languages);
        earlier?.Apply(finder, view, context);
        pinsFile?.Apply(finder, earlier);
        var entries = new CorrectionMatcher(finder, earlier).Apply(corrections);

        var changed = finder.Features.Where((feature, index) => !ReferenceEquals(feature, found[index]));
        var edits = changed.ToDictionary(
            feature => feature.Key,
            each => new FeatureEdit(each.Pin, each.Hidden, each.Earlier, each.OmittedAtPriority, each.Corrections));
        return map.Catalog with { Edits = edits, Corrections = entries, NewEditions = earlier?.NewEditions ?? [] };
    }

    /// <summary>A feature that is still packed would keep its whole cell in memory.</summary>
    private static MapFeature Detached(MapFeature feature) =>
        feature with { Geometry = feature.Geometry, Packed = null, Fields = ((FieldRow)feature.Fields).Copy() };
}
