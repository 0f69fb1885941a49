using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>
/// Finds the few features that lie far from all others and so stretch the frame, as a row at 0, 0 does. On an ordinary
/// map, the first few features already lie too far apart for that, and no more are read.
/// </summary>
internal sealed class FarFeatures
{
    // They are at most so many, and at most one feature in so many.
    private const int MostFar = ReadContext.FewItems;
    private const int FeaturesPerFar = 5;

    /// <summary>How far they are from the others, in diagonals of the others' bounds.</summary>
    private const double LeastGap = 4;

    private static readonly Func<Rect, double>[] Reaches =
        [box => -box.MinX, box => -box.MinY, box => box.MaxX, box => box.MaxY];

    /// <summary>For each side, the features that reach farthest, and the farthest first.</summary>
    private readonly List<Outer>[] outermost = [[], [], [], []];
    private long count;

    /// <summary>Null if there are none.</summary>
    /// <param name="extent">What the map must show, on the layers' common plane.</param>
    public static string? Note(List<SourceLayer> layers, Rect extent)
    {
        var loose = layers.FindAll(layer => layer.Frame is null && !layer.IsTagged);
        var tooWide = Diagonal(extent) / LeastGap;

        // The samples spare a long read of a file that is sorted by place.
        if (Survey(loose, layer => layer.Samples(), tooWide) is null)
            return null;
        if (Survey(loose, layer => layer.Features(), tooWide)?.Far() is not [_, ..] far)
            return null;

        var names = far.Select(each => $"{each.Layer.NameOf(each.Feature)} in {each.Layer.File}");
        var listed = string.Join("; ", names.Order(StringComparer.Ordinal));
        var opening = far.Count == 1
            ? "One feature lies far from all the others, and stretches the map"
            : $"{far.Count} features lie far from all the others, and stretch the map";
        return $"{opening}: {listed}. If a position is wrong, mend it. To frame only the rest, give --bbox.";
    }

    /// <summary>Null as soon as it is clear that the bulk of the features fills the map.</summary>
    private static FarFeatures? Survey(
        List<SourceLayer> layers, Func<SourceLayer, IEnumerable<SourceFeature>> featuresOf, double tooWide)
    {
        var survey = new FarFeatures();
        foreach (var layer in layers)
        {
            foreach (var feature in featuresOf(layer).Where(feature => !feature.Shape.IsEmpty))
            {
                var bounds = feature.Shape.Bounds();
                survey.Add(new Outer(layer, feature, bounds));
                var hasBulk = survey.count > 2 * MostFar;
                if (Diagonal(bounds) >= tooWide || (hasBulk && Diagonal(survey.Bulk(MostFar)) >= tooWide))
                    return null;
            }
        }

        return survey;
    }

    private static double Diagonal(Rect box) => double.Hypot(box.Width(), box.Height());

    private void Add(Outer feature)
    {
        count++;
        for (var side = 0; side < Reaches.Length; side++)
        {
            var (kept, reach) = (outermost[side], Reaches[side]);
            var place = kept.Count;
            while (place > 0 && reach(kept[place - 1].Bounds) < reach(feature.Bounds))
                place--;

            kept.Insert(place, feature);
            if (kept.Count > MostFar + 1)
                kept.RemoveAt(kept.Count - 1);
        }
    }

    /// <summary>The bounds without so many of the outermost features on each side.</summary>
    private Rect Bulk(int without) => new(
        outermost[0][without].Bounds.MinX, outermost[1][without].Bounds.MinY,
        outermost[2][without].Bounds.MaxX, outermost[3][without].Bounds.MaxY);

    private List<Outer> Far()
    {
        var most = (int)Math.Min(MostFar, count / FeaturesPerFar);
        if (most == 0)
            return [];

        // The bulk takes in whatever is near it, and grows by that, until only the far ones are left.
        var rest = Bulk(most);
        var far = outermost.SelectMany(side => side).Distinct().ToList();
        while (far.Find(each => rest.DistanceTo(each.Bounds) <= LeastGap * Diagonal(rest)) is { } near)
        {
            rest = rest.Union(near.Bounds);
            far.Remove(near);
        }

        return far.Count <= most && Diagonal(rest) > 0 ? far : [];
    }

    private sealed record Outer(SourceLayer Layer, SourceFeature Feature, Rect Bounds);
}
