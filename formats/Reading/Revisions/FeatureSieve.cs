using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Tells quickly whether any of some keys or places could mean a feature.</summary>
internal sealed class FeatureSieve(List<FeatureKey> keys, IEnumerable<Spot> spots, IReadOnlyList<string> languages)
{
    private readonly HashSet<string?> ids = [.. keys.Select(key => key.Id)];
    private readonly HashSet<string?> texts = [.. keys.SelectMany(key => key.TextParts.Append(key.Text))];
    private readonly HashSet<string?> firstLines = [.. keys.Select(key => key.Text?.Split('\n')[0]).OfType<string>()];
    private readonly HashSet<string?> roleTexts = [.. keys.Where(key => key.Role != Role.Name).Select(key => key.Text)];
    private readonly HashSet<(long, long)> pixels = [.. spots.SelectMany(PixelsRound)];

    public bool Passes(MapFeature feature)
    {
        if (ids.Contains(feature.Id) || (feature.Text is not null && texts.Contains(feature.Text)))
            return true;
        if (languages.Count > 0 && feature.Text is not null
            && FeatureFinder.NamesOf(feature, languages).Any(texts.Contains))
            return true;
        if (FeatureFinder.HasRowNumber(feature) && FeatureFinder.TextsInFieldsOf(feature).Any(firstLines.Contains))
            return true;
        if (feature.Kind == FeatureKind.Line)
            return roleTexts.Count > 0 && FeatureFinder.TextsInFieldsOf(feature).Any(roleTexts.Contains);
        return pixels.Count > 0 && feature.OnlyPoint() is var (x, y) && pixels.Contains(PixelOf(x, y));
    }

    private static (long, long) PixelOf(double x, double y) => ((long)Math.Floor(x), (long)Math.Floor(y));

    private static IEnumerable<(long, long)> PixelsRound(Spot spot) =>
        from right in (double[])[-0.5, 0.5]
        from up in (double[])[-0.5, 0.5]
        select PixelOf(spot.X + right, spot.Y + up);
}
