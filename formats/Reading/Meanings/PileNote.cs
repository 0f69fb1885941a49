using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>
/// Tells of the shapes that very many of a layer's features share, as they do where a geocoder has failed to place them.
/// </summary>
internal sealed class PileNote(SourceLayer layer, MapView view)
{
    /// <summary>A pile has at least so many features, and this share of the layer. A large building has fewer.</summary>
    private const int LeastFeatures = 200;

    private const double LeastShare = 0.005;
    private const int MostListed = 3;

    /// <summary>Features are first counted by the hash of their shape, in so many counters, whatever their number.</summary>
    private const int Counters = 1 << 12;

    private readonly int[] counts = new int[Counters];

    private double Least => Math.Max(LeastFeatures, LeastShare * layer.Count);

    public void Count(SourceFeature feature)
    {
        if (!layer.IsTagged)
            counts[HashOf(feature.Shape) % Counters]++;
    }

    /// <summary>Null if there is no pile.</summary>
    public string? Describe()
    {
        if (counts.Max() < Least || Piles() is not [_, ..] piles)
            return null;

        var listed = string.Join("; ", piles.Take(MostListed).Select(Describe));
        var more = piles.Count > MostListed ? $"; and there are {piles.Count} such piles in all" : "";
        var cause = piles[0].Shape.Kind == FeatureKind.Point ? " If they were geocoded, that may have failed." : "";
        return $"{layer.File}: {listed}{more}. Only a few can be labelled there.{cause}";
    }

    private static ulong HashOf(Shape shape)
    {
        var hash = default(ContentHash).With((double)shape.Kind);
        foreach (var part in shape.Parts)
        {
            foreach (var path in part)
                hash = hash.With(path);
        }
        return hash.Value;
    }

    /// <summary>The order of the rows must not decide which name is given.</summary>
    private static string? FirstInAlphabet(string? known, string? name) =>
        known is null || (name is not null && string.CompareOrdinal(name, known) < 0) ? name : known;

    /// <summary>Those with names, and the largest first.</summary>
    private List<Pile> Piles()
    {
        Dictionary<ulong, Pile> piles = [];
        foreach (var feature in layer.Features().Where(feature => !feature.Shape.IsEmpty))
        {
            var hash = HashOf(feature.Shape);
            if (counts[hash % Counters] < Least)
                continue;
            var pile = piles.GetValueOrDefault(hash, new Pile(feature.Shape, Features: 0, Name: null));
            piles[hash] = new Pile(pile.Shape, pile.Features + 1, FirstInAlphabet(pile.Name, feature.Text));
        }

        var large = piles.Where(pile => pile.Value.Features >= Least && pile.Value.Name is not null);
        return [.. large.OrderByDescending(pile => (pile.Value.Features, pile.Key)).Select(pile => pile.Value)];
    }

    private string Describe(Pile pile)
    {
        var what = pile.Shape.Kind switch
        {
            FeatureKind.Point => $"points lie on one spot, at {PlaceOf(pile.Shape)}",
            FeatureKind.Line => "lines have one course",
            _ => "areas have one outline",
        };
        return string.Create(CultureInfo.InvariantCulture, $"{pile.Features:N0} {what}, among them '{ReadContext.Shorten(pile.Name!)}'");
    }

    /// <summary>In the coordinates of the results.</summary>
    private string PlaceOf(Shape point)
    {
        var inPixels = view.PlaneToPixels(point.Bounds());
        var (x, y) = view.ToOutput(inPixels.MinX, inPixels.MinY);

        // Adding zero takes the sign off a zero.
        return string.Create(CultureInfo.InvariantCulture, $"{Math.Round(x, 5) + 0.0:0.#####}, {Math.Round(y, 5) + 0.0:0.#####}");
    }

    private readonly record struct Pile(Shape Shape, int Features, string? Name);
}
