using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>
/// Finds the feature that each label names: one nearby, a field of which is its text or a part of that.
/// </summary>
internal sealed class LabelMatcher
{
    /// <summary>No label stands farther than this from its feature, in px.</summary>
    private const double Reach = 100;

    /// <summary>QGIS sets a line's label within so many of its heights of the line.</summary>
    private const double BesideLine = 2;

    // What counts against a feature, in px of distance.
    private const double OtherField = 40;
    private const double PartOfText = 60;
    private const double OnlyTheId = 150;
    private const double OtherLayer = 20;
    private const double OtherId = 25;

    /// <summary>Fields must make up this share of a text, unless one of them is the name.</summary>
    private const double LeastShare = 0.4;

    private const int LongestShield = 8;

    /// <summary>In px, for a label whose box is not given.</summary>
    private const double UsualLetter = 6;

    private readonly Scene scene;
    private readonly STRtree<int> index = new();
    private readonly Dictionary<int, Texts> texts = [];

    private LabelMatcher(Scene scene)
    {
        this.scene = scene;
        for (var i = 0; i < scene.Features.Count; i++)
            index.Insert(scene.Features[i].Geometry.EnvelopeInternal, i);
    }

    /// <summary>The matches are in an order that their content fixes.</summary>
    public static (List<Match> Matches, List<FinishedLabel> Unmatched) Match(
        IEnumerable<FinishedLabel> given, Scene scene)
    {
        var matcher = new LabelMatcher(scene);
        var labels = given.OrderBy(label => (label.Box.X, label.Box.Y))
            .ThenBy(label => label.Text, StringComparer.Ordinal).ToList();
        var pairs = labels.SelectMany(
            (label, number) => matcher.FeaturesFor(label).Select(found => (number, found.Index, found.Cost)))
            .OrderBy(pair => pair.Cost).ThenBy(pair => scene.Features[pair.Index].Key).ToList();

        // The best pairs are settled first, so that no point takes the label of a namesake beside it.
        var owners = new int?[labels.Count];
        HashSet<int> taken = [];
        foreach (var (number, feature, _) in pairs)
        {
            if (owners[number] is null && (taken.Add(feature) || scene.Features[feature].Kind == FeatureKind.Line))
                owners[number] = feature;
        }

        // Some programs name each part of a feature.
        foreach (var (number, feature, _) in pairs.Where(pair => scene.Features[pair.Index].Geometry.NumGeometries > 1))
            owners[number] ??= feature;

        // A layer of which the data lacks half or more has only met some namesakes by chance.
        var layers = Enumerable.Range(0, labels.Count).Where(number => labels[number].Source == LabelSource.Qgis)
            .GroupBy(number => labels[number].Layer);
        foreach (var layer in layers.Where(
            layer => 2 * layer.Count(number => owners[number] is not null) <= layer.Count()))
        {
            foreach (var number in layer)
                owners[number] = null;
        }

        var matches = labels.Zip(owners).Where(pair => pair.Second is not null)
            .Select(pair => WithRole(new Match(pair.First, scene.Features[pair.Second!.Value], pair.Second.Value)));
        return ([.. matches], [.. labels.Where((_, number) => owners[number] is null)]);
    }

    /// <summary>A short, level number on a road is its shield.</summary>
    private static Match WithRole(Match match)
    {
        var label = match.Label;
        var isNumber = label.Text.Length <= LongestShield && label.Text.Any(char.IsDigit)
            && label.Text != match.Feature.Text;
        var isShield = isNumber && label is { IsLevel: true, Source: not LabelSource.MapLabel }
            && match.Feature is { Kind: FeatureKind.Line, Class: "highway" };
        return isShield ? match with { Label = label with { Role = Role.Shield } } : match;
    }

    private IEnumerable<(int Index, double Cost)> FeaturesFor(FinishedLabel label)
    {
        var key = Spellings.KeyOf(label.Name ?? label.Text);
        var box = label.HasBox
            ? label.Box
            : label.Box with { Width = UsualLetter * label.Lines.Max(line => line.Length) };
        var centre = new Point(box.X, box.Y);
        foreach (var near in index.Query(box.Bounds().Grow(Reach).ToEnvelope()))
        {
            var feature = scene.Features[near];
            var isOtherLayer = label.Layer is not null
                && !label.Layer.Equals(feature.Layer, StringComparison.OrdinalIgnoreCase);
            var hasId = label.FeatureId == feature.Id;
            if (label.Kind is { } kind && kind != feature.Kind)
                continue;
            if ((CostOfText(key, near) ?? (hasId && !isOtherLayer ? OnlyTheId : null)) is not { } cost)
                continue;

            var distance = feature.OnlyPoint() is var (x, y)
                ? Math.Sqrt(box.SquaredDistanceTo(x, y))
                : feature.Geometry.Distance(centre);
            var reach = feature.Kind switch
            {
                FeatureKind.Area => Reach + box.Width / 2,
                FeatureKind.Line when label is { HasBox: true, Source: LabelSource.Qgis } => BesideLine * box.Height,
                _ => Reach,
            };
            if (distance > reach)
                continue;

            // The pieces of a street share its labels, so there the nearest counts, unless the labels are ours.
            var idCounts = label.FeatureId is not null
                && (feature.Kind != FeatureKind.Line || label.Source == LabelSource.MapLabel);
            var ofId = idCounts && !hasId ? (label.Source == LabelSource.MapLabel ? OnlyTheId + Reach : OtherId) : 0;
            yield return (near, cost + distance + ofId + (isOtherLayer ? OtherLayer : 0));
        }
    }

    /// <summary>Null if the feature's fields cannot have given the text.</summary>
    private double? CostOfText(string key, int feature)
    {
        if (!texts.TryGetValue(feature, out var known))
            texts[feature] = known = Texts.Of(scene.Features[feature]);
        if (key == known.Name || key == known.ShortName)
            return 0;
        if (known.Values.Contains(key))
            return OtherField;

        var hasName = known.Name is { Length: > 1 } name && key.Contains(name, StringComparison.Ordinal);
        var covered = known.Values.Where(value => value.Length > 1 && key.Contains(value, StringComparison.Ordinal))
            .Sum(value => value.Length);
        var share = Math.Min(1, (double)covered / key.Length);
        if (hasName || (share >= LeastShare && known.Name is null))
            return PartOfText * (1.5 - share);

        // A house may drop a word, such as "Church".
        var isWithinName = known.Name is { } whole && key.Length > 3 && whole.Contains(key, StringComparison.Ordinal);
        return isWithinName || share > 1 - LeastShare ? PartOfText * 1.5 : null;
    }

    private sealed record Texts(string? Name, string? ShortName, string[] Values)
    {
        /// <summary>An address holds the name of a street or a town, which is never the feature's own label.</summary>
        private static readonly string[] OthersNames =
            ["addr:street", "addr:city", "addr:place", "addr:suburb", "is_in"];

        public static Texts Of(MapFeature feature)
        {
            var values = feature.Fields.Where(field => !OthersNames.Contains(field.Key))
                .Select(field => TextTemplate.TextOf(field.Value)).OfType<string>().Select(Spellings.KeyOf).Distinct();
            return feature.Text is { } name
                ? new(Spellings.KeyOf(name), Spellings.ShortKeyOf(name), [.. values])
                : new(null, null, [.. values]);
        }
    }
}
