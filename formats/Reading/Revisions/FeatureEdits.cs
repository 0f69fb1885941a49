using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Matches a pins file and an earlier result to a stored map. Only the features that they may mean are held.</summary>
internal static class FeatureEdits
{
    public static Dictionary<ulong, FeatureEdit> Find(StoredMap map, InputFile? pins, EarlierLabels? earlier, ReadContext context)
    {
        var pinsFile = pins is null ? null : new PinsFile(pins, map.Catalog.View, context);
        List<FeatureKey> keys = [.. pinsFile?.Keys ?? [], .. earlier?.Keys ?? []];
        var ids = keys.Select(key => key.Id).OfType<string>().ToHashSet();
        var texts = keys.SelectMany(key => key.TextParts.Append(key.Text)).OfType<string>().ToHashSet();

        bool MayBeMeant(MapFeature feature)
        {
            context.Cancel.ThrowIfCancellationRequested();
            return ids.Contains(feature.Id) || (feature.Text is not null && texts.Contains(feature.Text));
        }

        var found = map.Features().Where(MayBeMeant).Select(Detached).OrderBy(feature => feature.Key).ToArray();
        var finder = new FeatureFinder([.. found], map.Catalog.Layers.Select(layer => layer.Name));
        pinsFile?.Apply(finder);
        earlier?.Apply(finder, map.Catalog.View, context);

        var changed = finder.Features.Where((feature, index) => !ReferenceEquals(feature, found[index]));
        return changed.ToDictionary(feature => feature.Key, feature => new FeatureEdit(feature.Pin, feature.Hidden, feature.Earlier));
    }

    /// <summary>A feature that is still packed would keep its whole cell in memory.</summary>
    private static MapFeature Detached(MapFeature feature) =>
        feature with { Geometry = feature.Geometry, Packed = null, Fields = ((FieldRow)feature.Fields).Copy() };
}
